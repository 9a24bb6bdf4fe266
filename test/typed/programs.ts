import * as fc from 'fast-check'

const PRIMITIVES = {
  number: ['number', 'n * 1.1', '2 3 0.1 -7 (-0)'],
  bigint: ['bigint', 'BigInt(n | 0) % 3n', '2n'],
  string: ['string', 'String(n)', "'s'"],
  boolean: ['boolean', 'n > 2', 'true'],
}
const NATIVE = [
  ['number', 'number', '+ - * /', 'number'],
  ['number', '', '-', 'number'],
  ['boolean', 'number', '< >=', 'number'],
]

const oneOf = (list) => fc.constantFrom(...list.split(' '))
const filled = (templates, ...parts) =>
  fc
    .tuple(fc.constantFrom(...templates), ...parts)
    .map(([template, ...texts]) => template.replace(/@(\d)/g, (_, index) => texts[index]))

/**
 * For each type `T` a program has the variables `T_a` (never written by a closure), `T_b` and
 * `T_shared` (both written by `poke`), and the constant `T_c`. Every call and getter is logged.
 */
const writable = (type) =>
  `${type}_a ${type}_b ${type}_shared box.${type} box.${type}_copy pick().${type} list.${type}[next()] (${type}_a)`
const fixed = (type) => `${type}_c box.${type}_locked loose.${type}_locked`

function statements(domain, types, isVague) {
  const formulas = [...domain.formulas, ...NATIVE]
  const assigning = (rules, targetsOf, of) =>
    rules.map(([type, operators, right]) => {
      const parts = [oneOf(targetsOf(type)), oneOf(operators)]
      const made = right
        ? filled(['@0 @1= @2', '@0 @1=\n@2'], ...parts, of(right))
        : filled(['@0@1', '@1@0'], ...parts)
      return [type, made]
    })
  const assignmentsOf = (of) => [
    ...assigning(domain.assignments, writable, of),
    ...assigning(domain.inPlace ?? [], fixed, of),
    ...Object.keys(types).map((type) => [type, filled([`${type}_a = @0`], of(type))]),
  ]

  const expressions = fc.letrec((of) => {
    const assignments = assignmentsOf(of)
    const entries = Object.entries(types).map(([type, [annotation, , literals]]) => {
      const operations = formulas
        .filter(([result]) => result === type)
        .map(([, left, operators, right]) =>
          left
            ? filled(['(@0 @1 @2)', '(@0 @1\n@2)'], of(left), oneOf(operators), of(right)).map(
                (text) => text.replace(/^\((-\S+) \*\*/, '(($1) **'),
              )
            : filled(['(@0 @1)'], oneOf(operators), of(right)),
        )
      const wrappers = ['poke(@0)', 'note(@0)', '(note(0), @0)', '(@0)!', `(@0 as ${annotation})`]
      const choices = [
        [4, oneOf(`${writable(type)} ${fixed(type)} ${type}_a ${type}_c`)],
        [literals ? 3 : 0, oneOf(literals ?? '')],
        [
          operations.length ? 9 : 0,
          fc.oneof(fc.constant(`${type}_c`), ...operations, ...operations),
        ],
        [2, filled([...wrappers, ...(isVague ? ['(@0 as any)'] : [])], of(type))],
        [
          1,
          filled(['(@0)'], fc.oneof(...assignments.filter(([t]) => t === type).map(([, a]) => a))),
        ],
      ]
      const weighted = choices.map(([weight, arbitrary]) => ({ weight, arbitrary }))
      return [type, fc.oneof({ maxDepth: 4, depthIdentifier: 'expression' }, ...weighted)]
    })
    return Object.fromEntries(entries)
  })
  const any = fc.oneof(...domain.formulas.map(([type]) => expressions[type]))
  const assignment = fc.oneof(...assignmentsOf((type) => expressions[type]).map(([, made]) => made))
  return fc.oneof(
    assignment.map((text) => (text.startsWith('(') ? `;${text}` : text)),
    filled(
      [
        'note(@0)',
        'note(@0)',
        'note((() => @0)())',
        'note(((v = @0) => v)())',
        'note(new (class { f = @0 })().f)',
        'for (const _ of [0, 1]) note(@0)',
      ],
      any,
    ),
  )
}

/** A marked module of random programs. It prints, a line for each, all that they were seen to do. */
export async function programsOf(domain, { seed, numRuns }, isVague = false) {
  const types = { ...domain.types, ...PRIMITIVES }
  const each = (write) =>
    Object.entries(types)
      .map(([type, [name]]) => write(type, name))
      .join('\n')
  const bodies = await fc.sample(
    fc.array(statements(domain, types, isVague), { minLength: 3, maxLength: 3 }),
    {
      seed,
      numRuns,
    },
  )
  const programs = bodies.map(
    (body) => `function () {
      ${each((type) => `let ${type}_a = make_${type}(1), ${type}_b = make_${type}(2); const ${type}_c = make_${type}(5)`)}
      const poke = <T>(value: T) => {
        ${each((type) => `unsettle(${type}_a); unsettle(${type}_c); ${type}_b = make_${type}(6); ${type}_shared = make_${type}(log.length)`)}
        return note(value)
      }
      ${body.map((text) => `try {\nnote(1)\n${text}\nnote(2)\n} catch (error) { note((error as Error).name) }`).join('\n')}
      ${each((type) => `note(${type}_a); note(${type}_b); note(${type}_c); note(${type}_shared); note(box.${type}); list.${type}.map(note)`)}
    }`,
  )
  return `'use operator overloading'
    ${domain.before ?? ''}
    ${domain.preset ? `import 'unplugin-formula/presets/${domain.preset}'` : ''}
    declare const console: { log(text: string): void }
    let log: unknown[] = []
    ${domain.setUp}
    function note<T>(value: T): T {
      'use native operators'
      log.push(typeof value === 'object' ? show(value) : value)
      return value
    }
    const unsettle = (value: unknown) => { if (typeof value === 'object') disturb(value) }
    ${Object.entries(types)
      .map(
        ([type, [name, made]]) =>
          `const make_${type} = (n: number): ${name} => ${made}; let ${type}_shared = make_${type}(3)`,
      )
      .join('\n')}
    class Box {
      ${each(
        (type, name) => `${type} = make_${type}(4)
        get ${type}_locked() { unsettle(${type}_shared); return note(this.${type}) }
        get ${type}_copy() { return note(make_${type}(log.length)) }
        set ${type}_copy(value: ${name}) { this.${type} = note(value) }`,
      )}
    }
    const lists = () => ({ ${each((type) => `${type}: [make_${type}(7), make_${type}(8)],`)} })
    let box = new Box(), list = lists(), turn = 0
    // Its type allows what its getters do not.
    let loose: { -readonly [Key in keyof Box]: Box[Key] } = box
    const pick = () => (note('pick'), box), next = () => note(turn++ % 2)
    for (const program of [${programs.join(',\n')}]) {
      log = [], loose = box = new Box(), list = lists()
      ${each((type) => `${type}_shared = make_${type}(3)`)}
      program()
      console.log(JSON.stringify(log, (_, x) => typeof x === 'number' || typeof x === 'bigint' ? (Object.is(x, -0) ? '-0' : String(x)) : x))
    }`
}
