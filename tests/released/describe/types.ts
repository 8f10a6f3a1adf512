/** Facts about TypeScript types. They go by structure, so renaming or moving a type changes none. */
import ts from 'typescript';
import { accepts, acceptsValue, fact, under } from '../facts.ts';

const { TypeFlags: Is } = ts;
const PRIMITIVES = [
  [Is.Any | Is.Unknown | Is.TypeParameter, 'anything'],
  [Is.StringLike, 'text'],
  [Is.NumberLike, 'number'],
  [Is.BooleanLike, 'boolean'],
  [Is.Null, 'null'],
  [Is.Undefined, 'undefined'],
  [Is.Void, 'nothing'],
];

/** Of the libraries only zod is read: the others would double the time, and a type that needs one is reported. */
export function compile(files) {
  const options = {
    strict: true,
    target: ts.ScriptTarget.ES2024,
    lib: ['lib.es2024.d.ts'],
    module: ts.ModuleKind.Preserve,
    allowImportingTsExtensions: true,
    noEmit: true,
    types: [],
  };
  const host = ts.createCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  const cache = ts.createModuleResolutionCache(host.getCurrentDirectory(), host.getCanonicalFileName, options);
  host.resolveModuleNameLiterals = (names, from) =>
    names.map(({ text }) => (/^(\.|zod)/.test(text) ? ts.resolveModuleName(text, from, options, host, cache) : {}));
  return ts.createProgram(files, options, host);
}

/** Describes values that Backlot gives to a program, or takes from one. A function's parameters go the other way. */
export class TypeFacts {
  #program;
  #checker;

  constructor(program) {
    this.#program = program;
    this.#checker = program.getTypeChecker();
  }

  /** A module's exported types by name. */
  exportsOf(file) {
    const module = this.#checker.getSymbolAtLocation(this.#program.getSourceFile(file));
    const symbols = this.#checker.getExportsOfModule(module);
    return new Map(symbols.map((symbol) => [symbol.name, this.#checker.getDeclaredTypeOfSymbol(symbol)]));
  }

  /** The types of the global values that a file declares, by name. */
  globalsOf(file) {
    const source = this.#program.getSourceFile(file);
    const symbols = this.#checker.getSymbolsInScope(source, ts.SymbolFlags.Variable | ts.SymbolFlags.Function);
    const own = symbols.filter((symbol) => symbol.valueDeclaration?.getSourceFile() === source);
    return new Map(own.map((symbol) => [symbol.name, this.#checker.getTypeOfSymbol(symbol)]));
  }

  fieldsOf(type) {
    return new Map(type.getProperties().map((field) => [field.name, this.#checker.getTypeOfSymbol(field)]));
  }

  given(subject, type) {
    return this.#describe(subject, [type], true, []);
  }

  /** Like `given`, for an optional member that only carries a type. */
  carried(subject, type) {
    const members = this.#members([type]).filter(({ flags }) => !(flags & Is.Undefined));
    return this.#describe(subject, members, true, []);
  }

  taken(subject, type) {
    return this.#describe(subject, [type], false, []);
  }

  #members(types) {
    return [...new Set(types.flatMap((type) => (type.isUnion() ? type.types : type)))];
  }

  #kindOf(subject, type) {
    if (type.intrinsicName === 'error') throw new Error(`The type of ${subject} cannot be resolved.`);
    const primitive = PRIMITIVES.find(([flags]) => type.flags & flags);
    if (primitive) return primitive[1];
    if (this.#checker.isTupleType(type)) return `list of ${this.#checker.getTypeArguments(type).length}`;
    if (this.#checker.isArrayType(type)) return 'list';
    if (type.getCallSignatures().length > 0) return 'function';
    const isStandard =
      type.symbol?.flags & ts.SymbolFlags.Interface &&
      this.#program.isSourceFileDefaultLibrary(type.symbol.declarations[0].getSourceFile());
    return isStandard ? type.symbol.name : 'object';
  }

  /** `above` holds the types being described, since one may contain itself. */
  #describe(subject, types, isGiven, above) {
    const members = this.#members(types);
    const kinds = Map.groupBy(members, (type) => this.#kindOf(subject, type));
    const facts = isGiven ? this.#gives(subject, kinds) : this.#accepts(subject, kinds);
    for (const [kind, all] of kinds) {
      if (PRIMITIVES.some(([, name]) => name === kind)) continue;
      if (all.some((type) => above.includes(type))) facts.push(fact(subject, 'is recursive'));
      else facts.push(...this.#parts(subject, kind, all, isGiven, [...above, ...all]));
    }
    return facts;
  }

  #gives(subject, kinds) {
    const literals = [...kinds.values()].flat().filter((type) => type.isLiteral());
    return [
      fact(subject, `gives ${[...kinds.keys()].sort().join(' | ')}`),
      ...literals.map(({ value }) => fact(subject, `may be ${JSON.stringify(value)}`)),
    ];
  }

  #accepts(subject, kinds) {
    return [...kinds].flatMap(([kind, all]) =>
      all.flatMap((type) => {
        if (type.isLiteral()) return acceptsValue(subject, type.value);
        if (kind === 'boolean' && all.length === 1) return accepts(subject, type.intrinsicName);
        const length = /^list of (\d+)$/.exec(kind)?.[1];
        if (length) return accepts(subject, 'list', Number(length), Number(length));
        return kind === 'undefined' ? [] : accepts(subject, kind);
      }),
    );
  }

  #parts(subject, kind, types, isGiven, above) {
    const describe = (name, inner) => this.#describe(under(subject, name), inner, isGiven, above);
    if (kind === 'function') return types.flatMap((type) => this.#signature(subject, type, isGiven, above));
    if (kind === 'object') {
      return [...this.#variants(subject, types)].flatMap(([name, alike]) => [
        ...(name === subject || isGiven ? [] : [accepts(name, 'object')]),
        ...this.#fields(name, alike, isGiven, above),
      ]);
    }
    // A typed array's one argument is its kind of buffer.
    if (/\dArray$/.test(kind)) return [];
    const inner = types.flatMap((type) => (type.target ? this.#checker.getTypeArguments(type) : []));
    if (kind.startsWith('list of') && new Set(inner).size > 1) {
      return inner.flatMap((type, index) => describe(`[${index}]`, [type]));
    }
    return inner.length > 0 ? describe(kind === 'Promise' ? 'awaited' : '[]', inner) : [];
  }

  /** Objects that one field tells apart are described each by itself, and others together. */
  #variants(subject, types) {
    const tagOf = (type, name) => {
      const field = this.fieldsOf(type).get(name);
      return field?.flags & Is.Unit ? this.#checker.typeToString(field) : undefined;
    };
    const tells = (name) =>
      types.every((type) => tagOf(type, name)) && new Set(types.map((type) => tagOf(type, name))).size > 1;
    const tag = [...this.fieldsOf(types[0]).keys()].sort().find(tells);
    return Map.groupBy(types, (type) => (tag ? under(subject, `(${tag} ${tagOf(type, tag)})`) : subject));
  }

  #fields(subject, types, isGiven, above) {
    const all = types.map((type) => this.fieldsOf(type));
    const named = [...new Set(all.flatMap((fields) => [...fields.keys()]))].flatMap((name) => {
      const field = all.map((fields) => fields.get(name) ?? this.#checker.getUndefinedType());
      const isOptional = this.#members(field).some(({ flags }) => flags & Is.Undefined);
      const arity = isGiven ? [] : [fact(under(subject, name), isOptional ? 'optional' : 'required')];
      return [...arity, ...this.#describe(under(subject, name), field, isGiven, above)];
    });
    const keyed = types.flatMap((type) => type.getStringIndexType() ?? []);
    return keyed.length > 0 ? [...named, ...this.#describe(under(subject, '[key]'), keyed, isGiven, above)] : named;
  }

  #signature(subject, type, isGiven, above) {
    const [signature, ...overloads] = type.getCallSignatures();
    if (overloads.length > 0) throw new Error(`${subject} has overloads, which TypeFacts must be taught.`);
    const parameters = signature.parameters.flatMap((parameter, index) => {
      const place = under(subject, `argument ${index + 1}`);
      const { dotDotDotToken, questionToken } = parameter.valueDeclaration;
      const arity = dotDotDotToken ? 'repeated' : questionToken ? 'optional' : 'required';
      const declared = this.#checker.getTypeOfSymbol(parameter);
      return [
        fact(place, `${isGiven ? arity : 'is'} ${parameter.name}`),
        ...this.#describe(place, [dotDotDotToken ? declared.getNumberIndexType() : declared], !isGiven, above),
      ];
    });
    return [...parameters, ...this.#describe(under(subject, 'result'), [signature.getReturnType()], isGiven, above)];
  }
}
