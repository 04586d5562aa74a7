// Text from the user or the server goes into the page as textContent or value, never as markup.

const POLL_MILLISECONDS = 2000;

const $ = (id) => document.getElementById(id);
const words = (id) => $(id).value.split(/[\s,]+/).filter(Boolean);

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

async function call(path, command) {
  const post = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(command) };
  const response = await fetch(`console/${path}`, command ? post : {}).catch(() => {
    throw new Error('The issuer does not answer. Is it still running?');
  });
  const body = await response.json();
  if (!response.ok) throw new Error(body.error_description);
  return body;
}

// Tokens

/** Single quotes keep every character as text in a POSIX shell. */
const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

function showCurl() {
  // --url, --globoff and --data-raw stop curl itself from reading typed text as an option, a range or a file name.
  const parts = ['curl -i --globoff'];
  if ($('method').value !== 'GET' || $('body').value) parts.push('-X', $('method').value);
  parts.push('--url', quoted($('address').value));
  if ($('body').value) parts.push("-H 'Content-Type: application/json' --data-raw", quoted($('body').value));
  parts.push('-H', quoted(`Authorization: Bearer ${$('token').value}`));
  $('curl').value = parts.join(' ');
}

function headerOf(token) {
  const segments = token.split('.');
  if (segments.length < 3 || !token.startsWith('eyJ')) return 'None. Only introspection shows the claims of an opaque token.';
  return JSON.stringify(JSON.parse(atob(segments[0].replaceAll('-', '+').replaceAll('_', '/'))), null, 2);
}

/** One claim a line, so that a whole token fits on the screen. */
function linesOf(claims) {
  const lines = Object.entries(claims).map(([name, value]) => `  ${JSON.stringify(name)}: ${JSON.stringify(value)}`);
  return `{\n${lines.join(',\n')}\n}`;
}

async function mint(event) {
  event.preventDefault();
  try {
    const { token, claims } = await call('mint', {
      subject: $('subject').value.trim(),
      client: $('client').value.trim(),
      scopes: words('scopes'),
      roles: words('roles'),
      audience: words('audience'),
      tenant: $('tenant').value.trim(),
      lifetime: $('lifetime').value,
      flaw: $('flaw').value,
      claims: $('claims').value,
      opaque: $('opaque').checked,
    });
    const expiry = new Date(claims.exp * 1000);
    $('status').textContent = isNaN(expiry) ? '' : `${expiry < Date.now() ? 'expired' : 'expires'} ${expiry.toLocaleString()}`;
    $('token').value = token;
    $('header').textContent = headerOf(token);
    $('payload').textContent = linesOf(claims);
    $('mint-problem').textContent = '';
    $('no-token').hidden = true;
    $('result').hidden = false;
    showCurl();
  } catch (error) {
    $('mint-problem').textContent = error.message;
  }
}

async function copy(id) {
  $(id).select();
  try {
    await navigator.clipboard.writeText($(id).value);
    $('status').textContent = 'copied';
  } catch {
    // Browsers keep the clipboard from plain-HTTP pages that are not on loopback.
    $('status').textContent = 'selected: press Ctrl+C or ⌘C';
  }
}

// The issuer's state

function showSettings(state) {
  $('issuer').textContent = state.issuer;
  $('shape').textContent = `${state.provider === 'plain' ? 'OpenID Connect' : state.provider} · ${state.algorithm}`;
  $('audience').placeholder = state.audience.join(' ');
  $('tenant-field').hidden = !state.issuer.includes('{tenant}');
  $('callers').replaceChildren(...state.callers.map((name) => new Option(name)));
  $('flaw').append(...state.flaws.map((name) => new Option(name)));
  $('fault').replaceChildren(...state.faults.map((name) => new Option(name)));
  if (state.callers.length && $('subject').value === $('subject').defaultValue) $('subject').value = state.callers[0];
  if (state.paths.length > 1) {
    $('issuers').replaceChildren(...state.paths.map((path) =>
      element('a', { href: `${path}/`, ariaCurrent: path === state.path ? 'page' : null }, path || '/')));
  }
}

function keyItem(id, index) {
  return element('li', {}, element('code', {}, id), element('span', { className: 'quiet' }, index ? 'old' : 'signs'));
}

function requestRow({ time, method, path, status, note }) {
  return element('tr', {},
    element('td', {}, new Date(time).toLocaleTimeString([], { hourCycle: 'h23' })),
    element('td', {}, element('code', {}, `${method} ${path}`)),
    element('td', { className: status && status < 400 ? 'good' : 'bad' }, status || 'none'),
    element('td', {}, note));
}

function showState(state) {
  const secret = state.keys.length === 0;
  $('keys').replaceChildren(...(secret ? [element('li', {}, 'It signs with a shared secret.')] : state.keys.map(keyItem)));
  $('rotate').disabled = $('withdraw').disabled = secret;
  $('outage').checked = state.fault !== '';
  if (state.fault) $('fault').value = state.fault;
  $('health').textContent = state.fault ? `on: ${state.fault}` : 'off';
  $('health').className = state.fault ? 'bad' : 'quiet';
  $('no-requests').hidden = state.requests.length > 0;
  $('request-list').hidden = state.requests.length === 0;
  $('requests').replaceChildren(...state.requests.map(requestRow));
}

let shown = '';
let queue = Promise.resolve();

/** Calls take turns, so that a slow poll cannot undo a newer command. An unchanged state keeps the user's selection. */
function update(path, command) {
  queue = queue.then(async () => {
    try {
      const state = await call(path, command);
      if (!shown) showSettings(state);
      if (command || JSON.stringify(state) !== shown) showState(state);
      shown = JSON.stringify(state);
      $('problem').textContent = '';
    } catch (error) {
      $('problem').textContent = error.message;
    }
  });
  return queue;
}

async function poll() {
  await update('state');
  setTimeout(poll, POLL_MILLISECONDS);
}

const setOutage = () => update('outage', { fault: $('outage').checked ? $('fault').value : '' });

$('mint').addEventListener('submit', mint);
for (const id of ['method', 'address', 'body']) $(id).addEventListener('input', showCurl);
$('copy-token').addEventListener('click', () => copy('token'));
$('copy-curl').addEventListener('click', () => copy('curl'));
$('rotate').addEventListener('click', () => update('keys', { action: 'rotate' }));
$('withdraw').addEventListener('click', () => update('keys', { action: 'withdraw' }));
$('outage').addEventListener('change', setOutage);
$('fault').addEventListener('change', setOutage);
poll();
