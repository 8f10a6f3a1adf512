/** Facts about what a running server answers. Every request stays as a released client makes it. */
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { WebSocket } from 'ws';
import { fact, under } from '../facts.ts';

/** Between the phone's page and the engine that has just served it, so no other program relies on it. */
const PRIVATE_ROUTES = ['/link'];

const request = (method, ...params) => ({ jsonrpc: '2.0', id: 1, method, params });
const outcomeOf = ({ error }) => (error ? `answers error ${error.code}` : 'answers a result');

async function httpFacts({ url, token }, engine, folder) {
  const facts = [];
  const bearer = { Authorization: `Bearer ${token}` };
  /** `route` is the method and the address, with a word in capitals for each of `values`. */
  async function ask(route, { values = {}, body, headers = bearer, when = 'with the bearer' } = {}) {
    const [method, address] = route.split(' ');
    const filled = address.replace(/[A-Z]+/g, (word) => encodeURIComponent({ TOKEN: token, ...values }[word]));
    const response = await fetch(url + filled, { method, headers, body });
    const type = response.headers.get('Content-Type')?.split(';')[0];
    facts.push(fact(under(route, when), `answers ${response.status} ${type}`));
    return response.text();
  }
  const byAddress = { headers: {}, when: 'with no bearer' };

  await ask('GET /?token=TOKEN', byAddress);
  await ask('GET /', byAddress);
  const body = JSON.stringify(request('GetStudio'));
  await ask('POST /rpc', { body });
  await ask('POST /rpc', { body, ...byAddress });
  await ask('POST /rpc', { body, headers: { ...bearer, Origin: 'http://localhost:1' }, when: 'from a foreign origin' });
  await ask('POST /rpc', { body: '{"jsonrpc":"2.0","method":"GetStudio"}', when: 'with no id' });
  for (const [when, sent] of Object.entries({
    'a command': body,
    'a command in lower case': JSON.stringify(request('getstudio')),
    'a batch': `[${body},${body}]`,
    'broken JSON': '{',
    'no method': '{"jsonrpc":"2.0","id":1}',
    'an unknown command': JSON.stringify(request('NoSuchCommand')),
    'wrong arguments': JSON.stringify(request('GoToFrame', 'soon')),
    'a command that fails': JSON.stringify(request('GetItem', 'Nothing')),
  })) {
    const answers = [JSON.parse(await ask('POST /rpc', { body: sent }))].flat();
    facts.push(fact(under('POST /rpc', `given ${when}`), answers.map(outcomeOf).join(', ')));
  }

  const triangle = { values: { ID: 'one', NAME: 'a.obj' }, body: 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n' };
  const copy = await ask('POST /upload?drop=ID&name=NAME', triangle);
  if (!existsSync(copy)) throw new Error(`POST /upload no longer answers with the path of a copy, but: ${copy}`);
  await engine.run('LoadObject', [copy]);
  const model = Object.values(engine.workspace.session.project.items).find(({ type }) => type === 'model');
  await ask('GET /data/ID', { values: { ID: model.properties.Asset } });
  await ask('GET /data/ID?token=TOKEN', { values: { ID: model.properties.Asset }, ...byAddress });
  await ask('GET /data/ID', { values: { ID: 'none' }, when: 'for an unknown asset' });

  const begin = 'POST /review?step=begin&path=PATH&first=0&last=0&replace=';
  const values = { PATH: join(folder, 'review.webm') };
  values.ID = await ask(`${begin}false`, { values });
  await ask('POST /review?step=write&id=ID&at=0', { values, body: 'video' });
  await ask('POST /review?step=finish&id=ID', { values });
  await ask(`${begin}false`, { values, when: 'for a file that exists' });
  values.ID = await ask(`${begin}true`, { values });
  await ask('POST /review?step=cancel&id=ID', { values });
  return facts;
}

async function socketFacts(subject, address, headers) {
  const facts = [];
  const socket = new WebSocket(address, { headers });
  const closed = new Promise((resolve) => socket.on('close', resolve));
  let answered;
  socket.on('message', (data) => {
    const message = JSON.parse(data);
    if (message.method) facts.push(fact(under(subject, `notification ${message.method}`), 'is sent'));
    else answered(message);
  });
  await once(socket, 'open');
  for (const sent of [
    request('rpc.watch'),
    request('rpc.input', { active: false, flying: false, held: [], mouse: [0, 0, 0], gamepads: [] }),
    request('AutoKey', 'toggle'),
    request('StatusMsg', 'Hello'),
  ]) {
    const answer = new Promise((resolve) => (answered = resolve));
    socket.send(JSON.stringify(sent));
    const outcome = await Promise.race([answer.then(outcomeOf), closed.then(() => 'closes')]);
    facts.push(fact(under(subject, sent.method), outcome));
  }
  socket.close();
  await closed;
  return facts;
}

/** A server cannot list its routes, so the source's `…_ROUTE` and `'rpc.…'` constants stand in for the list. */
function declaredRoutes(program) {
  return program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile)
    .flatMap((file) => file.statements.filter(ts.isVariableStatement))
    .flatMap((statement) => [...statement.declarationList.declarations])
    .filter(({ initializer }) => initializer && ts.isStringLiteral(initializer))
    .filter(({ name, initializer }) => name.text?.endsWith('_ROUTE') || initializer.text.startsWith('rpc.'))
    .map(({ initializer }) => initializer.text);
}

export async function serverFacts(server, engine, folder, program) {
  const address = `${server.url.replace('http', 'ws')}/rpc`;
  const facts = [
    ...(await httpFacts(server, engine, folder)),
    ...(await socketFacts('WebSocket /rpc', address, { Authorization: `Bearer ${server.token}` })),
    ...(await socketFacts('WebSocket /rpc?token=TOKEN', `${address}?token=${server.token}`)),
  ];
  const isAsked = (route) => facts.some((line) => line.split(/[ ?:]|[A-Z]{2,}/).includes(route));
  const unasked = declaredRoutes(program).filter((route) => !isAsked(route) && !PRIVATE_ROUTES.includes(route));
  if (unasked.length > 0) {
    throw new Error(`Ask for ${unasked.join(', ')} in ${import.meta.filename}, then run npm run record:interface.`);
  }
  return facts;
}
