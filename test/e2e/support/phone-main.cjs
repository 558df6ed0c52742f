// Electron's Chromium as a phone's browser: one window, and a user who proceeds past the expected certificate.
const { X509Certificate } = require('node:crypto');
const { app, BrowserWindow } = require('electron');

app.setPath('userData', process.env.PHONE_HOME);
app.on('certificate-error', (event, _page, _url, _error, certificate, proceed) => {
  event.preventDefault();
  proceed(new X509Certificate(certificate.data).fingerprint256 === process.env.PHONE_TRUSTS);
});
app.whenReady().then(() => new BrowserWindow({ webPreferences: { spellcheck: false } }).loadURL('about:blank'));
