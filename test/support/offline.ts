// No test may find a proxy, a cloud account or a metadata service of the machine that it runs on.
import fc from "fast-check";

for (const name of Object.keys(process.env)) {
  if (/^((https?|all|no)_proxy|AWS_.*|GOOGLE_.*|GCE_.*|GCLOUD_.*)$/i.test(name)) delete process.env[name];
}
Object.assign(process.env, {
  AWS_EC2_METADATA_DISABLED: "true",
  METADATA_SERVER_DETECTION: "none",
  GCE_METADATA_HOST: "127.0.0.1:1",
});

// Property tests repeat exactly; SEED tries other inputs.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261221) });
