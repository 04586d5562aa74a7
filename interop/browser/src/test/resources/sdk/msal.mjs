// Gets tokens with MSAL from the issuer whose address is the first argument, and prints them as one JSON object.
import { generateKeyPairSync } from 'node:crypto';
import { ConfidentialClientApplication, CryptoProvider, PublicClientApplication } from '@azure/msal-node';

const issuer = new URL(process.argv[2]);
const address = { authority: `${issuer.origin}/contoso`, knownAuthorities: [issuer.host] };
const scopes = ['api://posts/read'];
const tokens = {};

const app = new PublicClientApplication({ auth: { clientId: 'desktop', ...address } });
const { verifier, challenge } = await new CryptoProvider().generatePkceCodes();
const redirectUri = 'http://localhost/callback';
const signIn = await app.getAuthCodeUrl({
  scopes,
  redirectUri,
  codeChallenge: challenge,
  codeChallengeMethod: 'S256',
  prompt: 'none',
  loginHint: 'alice',
});
const redirect = await fetch(signIn, { redirect: 'manual' });
const code = new URL(redirect.headers.get('location')).searchParams.get('code');
const { account, accessToken } = await app.acquireTokenByCode({ code, scopes, redirectUri, codeVerifier: verifier });
tokens.username = account.username;
tokens.user = accessToken;
tokens.cached = (await app.acquireTokenSilent({ account, scopes })).accessToken;
tokens.renewed = (await app.acquireTokenSilent({ account, scopes, forceRefresh: true })).accessToken;
tokens.otherApi = (await app.acquireTokenSilent({ account, scopes: ['api://files/list'] })).accessToken;

const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const credentials = {
  bySecret: { clientSecret: 'secret' },
  byCertificate: {
    clientCertificate: { thumbprintSha256: 'ab'.repeat(32), privateKey: privateKey.export({ type: 'pkcs8', format: 'pem' }) },
  },
};
for (const [name, credential] of Object.entries(credentials)) {
  const daemon = new ConfidentialClientApplication({ auth: { clientId: 'batch', ...address, ...credential } });
  const request = { scopes: ['api://posts/.default'], skipCache: true };
  await daemon.acquireTokenByClientCredential(request);
  tokens[name] = (await daemon.acquireTokenByClientCredential(request)).accessToken;
}

console.log(JSON.stringify(tokens));
