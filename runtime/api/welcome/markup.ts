export const MARKUP = `
<header>
  <span class="brand">
    <svg viewBox="0 0 28 28" width="28" height="28" aria-hidden="true"><rect width="28" height="28" rx="7"/><path d="m8 9 5 5-5 5m8 0h5"/></svg>
    Jobwright
  </span>
  <form id="logout" hidden><button class="quiet">Log out</button><p role="alert"></p></form>
</header>
<main>
  <noscript><p class="note">This page needs JavaScript.</p></noscript>

  <section id="setup" class="card narrow" hidden>
    <h1 tabindex="-1">Set up this host</h1>
    <p>Make the first administrator. This link works once.</p>
    <form>
      <label for="setup-name">User name</label>
      <input id="setup-name" name="name" required maxlength="128" autocomplete="username" autocapitalize="none" spellcheck="false">
      <label for="setup-password">Password <span>at least 12 characters</span></label>
      <input id="setup-password" name="password" type="password" required minlength="12" autocomplete="new-password">
      <label for="setup-again">Password again</label>
      <input id="setup-again" name="again" type="password" required autocomplete="new-password">
      <p role="alert"></p>
      <button>Make administrator</button>
    </form>
    <p class="aside">Set up already? <a href="/">Log in</a>.</p>
  </section>

  <section id="login" class="card narrow" hidden>
    <h1 tabindex="-1">Log in</h1>
    <form>
      <label for="login-name">User name</label>
      <input id="login-name" name="name" required autocomplete="username" autocapitalize="none" spellcheck="false">
      <label for="login-password">Password</label>
      <input id="login-password" name="password" type="password" required autocomplete="current-password">
      <p role="alert"></p>
      <button>Log in</button>
    </form>
    <p class="aside">Is this a new host? Open the link that <code>jobwright serve</code> printed.</p>
  </section>

  <div id="home" hidden>
    <h1 tabindex="-1">The host is running</h1>
    <p>You are logged in as <strong id="who"></strong>, with the <strong id="role"></strong> role.</p>
    <p id="paused" class="note" hidden></p>
    <p id="trust" class="note" hidden>
      <strong>Whoever can write a command is as trusted as the host's account.</strong>
      Commands run as that account, so they can read the data folder and every secret in it.
      To keep them apart, start the host with <code>--run-as USER</code>.
    </p>

    <section id="tokens" class="card">
      <h2>Make an API token</h2>
      <p>The command line and other programs need one.</p>
      <form class="row">
        <div>
          <label for="token-name">Name</label>
          <input id="token-name" name="name" required maxlength="128" placeholder="my-laptop" autocomplete="off" autocapitalize="none" spellcheck="false">
        </div>
        <div>
          <label for="token-role">Role</label>
          <select id="token-role" name="role">
            <option value="viewer">viewer: reads</option>
            <option value="operator">operator: also runs jobs</option>
            <option value="author" selected>author: also edits</option>
            <option value="admin">admin: everything</option>
          </select>
        </div>
        <div>
          <label for="token-expiry">Expires</label>
          <select id="token-expiry" name="expiresIn">
            <option value="1d">in a day</option>
            <option value="90d" selected>in 90 days</option>
            <option value="">never</option>
          </select>
        </div>
        <button>Make token</button>
        <p role="alert"></p>
      </form>
      <p id="made" role="status"></p>
    </section>

    <section class="card">
      <h2>Try it from a terminal</h2>
      <p id="ask">Ask an administrator for an API token.</p>
      <div class="command">
        <pre><code id="export"></code></pre>
        <button id="copy" class="quiet" aria-live="polite">Copy</button>
      </div>
      <dl>
        <dt><code>jobwright apply FILE</code></dt><dd>Store plug-ins, connections and jobs</dd>
        <dt><code>jobwright submit JOB --wait</code></dt><dd>Run a job and follow its output</dd>
        <dt><code>jobwright runs</code></dt><dd>See what has run</dd>
      </dl>
      <p class="aside">Every route of the API is in the <a href="/api/v1/openapi.json">OpenAPI description</a>.</p>
    </section>
  </div>
</main>
`;
