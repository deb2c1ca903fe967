import { createHash, createHmac } from "node:crypto";

const sha256 = (data) => createHash("sha256").update(data).digest("hex");
const hmac = (key, text) => createHmac("sha256", key).update(text).digest();
const escape = (text) =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

/**
 * Checks a request as it arrived, as an AWS service other than S3 does, without aws4.
 * Gives `ACCESS-KEY/DATE/REGION/SERVICE` if `secretKey` signed it.
 */
export function signedBy({ method, url, headers, bytes }, secretKey) {
  const [, credential, names, signature] = /Credential=(.+), SignedHeaders=(.+), Signature=(.+)/.exec(
    headers.authorization,
  );
  const scope = credential.split("/").slice(1);
  const [path, query] = url.split("?");
  const parameters = [...new URLSearchParams(query)].map((pair) => pair.map(escape).join("="));
  const canonical = [
    method,
    path.split("/").map(escape).join("/"),
    parameters.sort().join("&"),
    ...names.split(";").map((name) => `${name}:${headers[name].replace(/ +/g, " ")}`),
    "",
    names,
    sha256(bytes),
  ];
  const text = ["AWS4-HMAC-SHA256", headers["x-amz-date"], scope.join("/"), sha256(canonical.join("\n"))].join("\n");
  const expected = hmac(scope.reduce(hmac, `AWS4${secretKey}`), text).toString("hex");
  return signature === expected ? credential.replace("/aws4_request", "") : undefined;
}
