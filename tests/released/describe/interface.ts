/** Gathers the present facts from a real engine, its server and one TypeScript program. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fact, under } from '../facts.ts';
import * as backlot from '../sources.ts';
import { cliFacts, commandFacts, kindFacts, nodeFacts } from './declarations.ts';
import { schemaFacts } from './schemas.ts';
import { serverFacts } from './server.ts';
import { compile, TypeFacts } from './types.ts';

const SOURCES = join(import.meta.dirname, '../sources.ts');
const PLUGIN_TYPES = join(import.meta.dirname, '../../../plugin.d.ts');
const SCRIPT_TYPES = join(import.meta.dirname, '../../../examples/scripts/backlot.d.ts');

/** What the prelude really defines, seen from inside a script. */
const LIST_GLOBALS = `command('AddNull', 'Seen');
  const list = (prefix, from, keys = Object.keys(from)) => keys.map((key) => [prefix + key, typeof from[key]]);
  const item = items().find(({ name }) => name === 'Seen');
  [...list('', globalThis), ...list('console.', console), ...list('items()[].', item, Object.getOwnPropertyNames(item))]`;

function commands(types) {
  const declared = types.fieldsOf(types.exportsOf(SOURCES).get('Commands'));
  return Object.values(backlot.commandGroups)
    .flatMap((group) => Object.entries(group))
    .flatMap(([name, spec]) => [
      ...commandFacts(name, spec),
      ...(backlot.isOpenToScripts(name) ? [fact(name, 'is open to scripts')] : []),
      ...types.carried(under(name, 'result'), types.fieldsOf(declared.get(name)).get('result')),
    ]);
}

function messages(types) {
  const notifications = types.fieldsOf(types.exportsOf(SOURCES).get('Notifications'));
  return [
    ...[...notifications].flatMap(([name, type]) => types.given(`notification ${name}`, type)),
    ...schemaFacts('request', backlot.requestSchema),
    ...schemaFacts('rpc.watch', backlot.watchSchema),
    ...schemaFacts('rpc.input', backlot.windowInputSchema),
  ];
}

async function scripts(types, engine) {
  const defined = await engine.run('RunScriptText', [LIST_GLOBALS]);
  return [
    ...[...types.globalsOf(SCRIPT_TYPES)].flatMap(([name, type]) => types.given(name, type)),
    ...defined.map(([name, type]) => fact(name, type === 'undefined' ? 'is defined' : `is defined as ${type}`)),
  ];
}

function plugins(types) {
  const exported = types.exportsOf(PLUGIN_TYPES);
  return [
    ...[...exported.keys()].map((name) => fact(`type ${name}`, 'exists')),
    ...types.taken('Plugin', exported.get('Plugin')),
  ];
}

async function names(engine) {
  const list = async (command, describe) => (await engine.run(command)).flatMap(describe);
  const extensions = (verb) => (format) => format.extensions.flatMap((name) => kindFacts(`${verb} .${name}`));
  return [
    ...(await list('ListManagerKinds', ({ kind, options, simulator }) => [
      ...kindFacts(`manager ${kind}`, options),
      ...(simulator ? kindFacts(`simulator ${kind}`) : []),
    ])),
    ...(await list('ListOutputKinds', ({ kind, options }) => kindFacts(`output ${kind}`, options))),
    ...(await list('ListPresets', ({ name }) => kindFacts(`preset ${name}`))),
    ...(await list('ListReadyBoards', ({ name }) => kindFacts(`board ${name}`))),
    ...(await list('ListImportFormats', extensions('import'))),
    ...(await list('ListExportFormats', extensions('export'))),
    ...backlot.NAME_TOKENS.flatMap((token) => kindFacts(`export name {${token}}`)),
    ...backlot.itemTypes
      .all()
      .flatMap(({ type, channels, properties }) => kindFacts(`item ${type}`, [...channels, ...properties])),
  ];
}

function settings({ settingsSections }) {
  return settingsSections
    .all()
    .flatMap(({ name, schema, fields = [] }) => [
      ...schemaFacts(name, schema),
      ...fields.map((field) => fact(under(name, field.name), 'is a preference')),
    ]);
}

/** The facts by area. */
export async function describeInterface() {
  const program = compile([SOURCES, PLUGIN_TYPES, SCRIPT_TYPES]);
  const types = new TypeFacts(program);
  await using opened = new AsyncDisposableStack();
  const folder = mkdtempSync(join(tmpdir(), 'backlot-'));
  opened.defer(() => rmSync(folder, { recursive: true, force: true }));
  const project = join(folder, 'record.backlot');
  await backlot.createProjectFile(project, backlot.emptyProject());
  const parts = { clock: new backlot.ManualClock(), settings: await backlot.Settings.open(join(folder, 'config')) };
  const engine = await backlot.Engine.start(project, parts);
  opened.defer(() => engine.close());
  const server = await backlot.startServer(engine, 0);
  opened.defer(() => server.close());
  return {
    cli: cliFacts(backlot.createProgram()),
    commands: commands(types),
    messages: messages(types),
    names: await names(engine),
    nodes: engine.workspace.nodeTypes.all().flatMap(nodeFacts),
    plugins: plugins(types),
    routes: await serverFacts(server, engine, folder, program),
    scripts: await scripts(types, engine),
    settings: settings(engine.workspace),
  };
}
