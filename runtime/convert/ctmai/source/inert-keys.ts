// Keys that have no effect on a job. Any other key that has a value and is not read gets a warning.

const list = (keys: string): string[] => keys.trim().split(/\s+/);

export const INERT = {
  app: list(`
    defaultType version verion displayname uuid icon lastModified deploymentVersion active newAndNotSaved
    simluationHost appGrpName appGrpEmail annotation runtimeParameterDic restURLs outputSettingElement
    continueMonitoring runPreExecInContinue backwardsComp backwardsCompatibilityCounter`),
  attribute: list("uid PropertyName sourceStep separator separatorOption envVarName excludedChars loadBtn index"),
  dependency: list("uid param dependencyParams"),
  call: list(`
    uid name stepId stepConditional handleRc defaultJobStatus rules restName restURL httpMethods
    appendRequestToExecLog appendResponseToExecLog appendToExecLogFilterOperator
    appendToOutputFilterOperator appendToOutputFilterValue appendResponseToOutputUseFilter`),
  rule: list("uid resElement cdataPath cdataop"),
  target: list("keepExtracted cdataElem cdataPath showInActive label printPrefix printSuffix"),
};

/** Keys that count only for one kind of call, rule or login, or when a switch is on, and otherwise stay behind. */
export const CONDITIONAL = {
  call: list(`
    txt rcRules restEndpoint restURLPath httpMethod URLParams headers headersPairs body bodyBase64 bodyType
    overrideContentType contentType setCookie cookies overrideConnection timeout restAuthentication
    interval enableStopFailure retryCount enableCompletionCreteria retryCountMinutes`),
  load: list("httpCode responseContentType elementPath siblingElem handle"),
  rule: list(`
    onOption onOptionVal httpCode httpCodeOther extractFrom elementName responseContentType elementPath
    operator value secValue onSectionOperator`),
  action: list(`
    extOption pattern rmvBlanks previewLine siblingElem fileName fileExtention addTimeAndDate extractData
    partOfLineStartPosition searchForTextStart searchForTextStartIndex includeTextStart
    partOfLineEndPosition searchForTextEnd searchForTextEndIndex includeTextEnd`),
  target: list("operator value valueSec failOrSucceed enableFailOrSucceed keepParamInOutput"),
  auth: list(`
    restEndpoint restUserName restPassword isPreemptive oauthAuthentication aws awsAuth awsregion awsservicename
    awsaccesskey awssecretkey awsiamrolename gcpAuthMethod ociConfigurationMethod`),
  oauth: list(`
    oauth2UserName oauth2UserPass oauth2ClientId oauth2ClientSecret oauthContentType oauthBody oauthHeaders
    oauthHeadersPairs restUserName restPassword`),
};
