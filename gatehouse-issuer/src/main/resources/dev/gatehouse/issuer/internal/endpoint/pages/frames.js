// The pages that an app's SDK loads in a hidden frame or a popup. The body says which one this is.
const page = document.body.dataset;

const pages = {
  // The browser delivers the message only to a window at the origin of the redirect address.
  webMessage() {
    const message = { type: 'authorization_response', response: JSON.parse(page.response) };
    (window.opener ?? window.parent).postMessage(message, new URL(page.address).origin);
  },

  // The app sends "<client> <sid>", and learns whether that session is still this browser's.
  sessionStatus() {
    window.addEventListener('message', async ({ data, origin, source }) => {
      if (typeof data !== 'string') {
        return;
      }
      const sid = data.slice(data.lastIndexOf(' ') + 1);
      const status = await fetch(`login-status?${new URLSearchParams({ sid })}`)
        .then((response) => response.json())
        .then((reply) => reply.status ?? 'error', () => 'error');
      source.postMessage(status, origin);
    });
  },

  // Where a frame gets no cookies, the SDK must use redirects instead.
  cookieCheck() {
    const probe = 'gatehouse_probe=1';
    document.cookie = `${probe}; Max-Age=5; SameSite=None; Secure`;
    window.parent.postMessage(document.cookie.includes(probe) ? 'supported' : 'unsupported', '*');
  },
};

pages[page.frame]();
