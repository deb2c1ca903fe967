/** Runs in the browser. What comes from the host reaches the page only as text. */
export const SCRIPT = String.raw`
const find = (selector) => document.querySelector(selector);

async function api(path, body) {
  const post = body && { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch("/api/v1" + path, post).catch(() => {
    throw new Error("The host does not answer.");
  });
  const answer = await response.json().catch(() => ({}));
  if (response.ok) return answer;
  const problems = answer.problems?.map(({ path, message }) => "The " + path + " " + message + ".").join(" ");
  const message = problems ?? answer.detail ?? "The host answered with status " + response.status + ".";
  throw Object.assign(new Error(message), { status: response.status });
}

function show(view) {
  for (const each of ["#setup", "#login", "#home"]) find(each).hidden = each !== view;
  find("#logout").hidden = view !== "#home";
  document.title = find(view + " h1").textContent + " · Jobwright";
  find(view + (view === "#home" ? " h1" : " input")).focus();
}

function showToken(token) {
  find("#export").textContent = "export JOBWRIGHT_SERVER=" + location.origin + " JOBWRIGHT_TOKEN=" + (token ?? "TOKEN");
  find("#copy").textContent = "Copy";
  find("#made").textContent = token ? "Your token is in the command below. Copy it now: it is shown only once." : "";
}

async function enter({ name, role }) {
  history.replaceState(null, "", "/");
  const host = await api("/host").catch(() => ({}));
  find("#who").textContent = name;
  find("#role").textContent = role;
  find("#tokens").hidden = role !== "admin";
  find("#ask").hidden = role === "admin";
  find("#trust").hidden = host.runAs !== null;
  find("#paused").hidden = !host.paused;
  find("#paused").textContent = "Paused: " + host.paused;
  showToken();
  show("#home");
}

function onSubmit(selector, action) {
  const form = find(selector);
  const alert = form.querySelector("[role=alert]");
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    alert.textContent = "";
    try {
      await action(Object.fromEntries(new FormData(form)));
      form.reset();
    } catch (error) {
      if (error.status === 401 && find("#login").hidden) {
        show("#login");
        find("#login [role=alert]").textContent = "Your login has ended. Log in again.";
      } else alert.textContent = error.message;
    }
    form.ariaBusy = "false";
  });
}

onSubmit("#setup form", async ({ name, password, again }) => {
  if (password !== again) throw new Error("The two passwords differ.");
  await enter(await api("/setup", { secret: location.hash.slice(1), name: name.trim(), password }));
});
onSubmit("#login form", async (credentials) => enter(await api("/login", credentials)));
onSubmit("#logout", async () => {
  await api("/logout", {});
  showToken();
  show("#login");
});
onSubmit("#tokens form", async ({ name, role, expiresIn }) => {
  showToken((await api("/tokens", { name: name.trim(), role, expiresIn: expiresIn || undefined })).token);
  find("#copy").focus();
});

find("#copy").addEventListener("click", async () => {
  try {
    await navigator.clipboard.writeText(find("#export").textContent);
    find("#copy").textContent = "Copied";
  } catch {
    // Over plain HTTP, only localhost has a clipboard.
    getSelection().selectAllChildren(find("#export"));
    find("#copy").textContent = document.execCommand("copy") ? "Copied" : "Selected";
  }
});

// A newer link, pasted into the same tab, loads nothing by itself.
addEventListener("hashchange", () => location.reload());
if (location.pathname.startsWith("/setup") && location.hash) show("#setup");
else api("/me").then(enter, () => show("#login"));
`;
