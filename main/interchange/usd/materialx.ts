/** A MaterialX document as the layer that USD makes of it, with its materials under /MaterialX/Materials. */
import { newPrim, type Attribute, type Prim } from './prim.ts';

const TAG = /<!--[^]*?(?:-->|$)|<(\/?)([\w:]+)((?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>/g;
const SETTING = /([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

type Settings = Record<string, string | undefined>;

function settingsOf(text: string): Settings {
  return Object.fromEntries(
    [...text.matchAll(SETTING)].map(([, name, double, single]) => [
      name,
      (double || single || '').replace(/&(lt|gt|amp|quot|apos);/g, (_, entity: string) => ENTITIES[entity]),
    ]),
  );
}

/** `scope` is the way from the port's owner to the nodes that it can name. */
function portOf(settings: Settings, scope: string, filePrefix: string): Attribute {
  const { type, value, nodename, nodegraph, output = 'out', interfacename } = settings;
  const source = nodename ?? nodegraph;
  if (source) return { targets: [`${scope}/${source}.outputs:${output}`] };
  if (interfacename) return { targets: [`${scope}.inputs:${interfacename}`] };
  if (value === undefined || type === 'string') return { value };
  return { value: type === 'filename' ? filePrefix + value : value.split(',').map(Number) };
}

export function parseMaterialX(text: string): Prim {
  const document = newPrim();
  const open: { prim: Prim; filePrefix: string }[] = [];
  for (const [, closes, tag, rest, empty] of text.matchAll(TAG)) {
    if (closes) open.pop();
    if (closes || !tag) continue;
    const settings = settingsOf(rest);
    const owner = open.at(-1);
    const filePrefix = settings.fileprefix ?? owner?.filePrefix ?? '';
    const type = tag === 'surfacematerial' ? 'Material' : tag === 'nodegraph' ? 'NodeGraph' : 'Shader';
    const prim = owner ? newPrim(settings.name ?? tag, 'def', type) : document;
    if (tag === 'input' || tag === 'output') {
      const name =
        owner?.prim.type === 'Material' ? `outputs:${prim.name.replace('shader', '')}` : `${tag}s:${prim.name}`;
      owner?.prim.attributes.set(name, portOf(settings, owner.prim.type === 'Shader' ? '..' : '.', filePrefix));
    } else {
      prim.attributes.set('info:id', { value: `ND_${tag}_${settings.type}` });
      owner?.prim.children.push(prim);
    }
    if (!empty) open.push({ prim, filePrefix });
  }
  // A reference takes only what is below its target, so each material holds all the nodes.
  const nodes = document.children.filter(({ type }) => type !== 'Material');
  const materials = document.children.flatMap((prim) => (prim.type === 'Material' ? { ...prim, children: nodes } : []));
  const holder = {
    ...newPrim('MaterialX'),
    children: [{ ...newPrim('Materials', 'def', 'Scope'), children: materials }],
  };
  return { ...newPrim(), children: [holder] };
}
