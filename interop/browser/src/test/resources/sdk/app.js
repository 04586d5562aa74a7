export const issuer = await (await fetch('issuer')).text();

export function showUser(name) {
  document.body.append(Object.assign(document.createElement('p'), { id: 'user', textContent: name ?? 'nobody' }));
}
