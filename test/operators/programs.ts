import * as fc from 'fast-check'

/**
 * Random programs, each written twice: `text` with operators, and `reference` with calls of the
 * plain evaluator `R` in their place. The two differ in nothing else.
 */
const same = (text) => ({ text, reference: text })
const fill = (template, parts, side) => template.replace(/@(\d)/g, (_, i) => parts[i][side])
const both = (text, reference, parts) => ({
  text: fill(text, parts, 'text'),
  reference: fill(reference, parts, 'reference'),
})
const oneOf = (list) => fc.constantFrom(...list.split(' '))
const shapes = (templates, ...parts) =>
  fc
    .tuple(fc.constantFrom(...templates), ...parts)
    .map(([shape, ...filled]) => both(shape, shape, filled))

const ARITHMETIC = '+ + + - - * * / % & | ^ << >> >>>'
const VARIABLES = 'p q p q local local counter shared hoisted'
const ATOMS = `${VARIABLES} fixed word 0 1 2 1.5 (-1) 2n "s" "" null undefined true this arguments[0] box.a box.b box.got open`

function expressions({ typescript, suspends, sloppy }) {
  const wrappers = typescript
    ? ['(@0)', '((@0) as any)', '(@0)!', '((@0) satisfies unknown)']
    : ['(@0)']
  const casts = fc.constantFrom(
    ...(typescript ? ['#', '#', '(#)', '(# as any)', '#!'] : ['#', '#', '(#)']),
  )
  return fc.letrec((tie) => {
    const any = tie('any')
    const target = fc.oneof(
      oneOf(`${VARIABLES} fixed`).map((name) => ({
        text: name,
        reference: `R.variable(${name}, (v) => ${name} = v)`,
      })),
      // Beside `with` or `eval`, the text does not show that a name is a constant's.
      oneOf(sloppy ? 'box.locked' : 'box.locked held').map((name) => ({
        text: name,
        reference: `R.variable(${name}, (v) => ${name} = v, true)`,
      })),
      oneOf('a b got').map((key) => ({
        text: `box.${key}`,
        reference: `R.property(box, '${key}')`,
      })),
      fc
        .tuple(any, any)
        .map((parts) => both('pick(@0)[key(@1)]', 'R.property(pick(@0), key(@1))', parts)),
      any.map((part) => both('box[@0, "a"]', 'R.property(box, (@0, "a"))', [part])),
    )
    const castTarget = fc
      .tuple(target, casts)
      .map(([{ text, reference }, cast]) => ({ text: cast.replace('#', () => text), reference }))
    const binary = fc
      .tuple(oneOf(`${ARITHMETIC} ** < <= > >= == != === !== in`), any, any)
      .map(([op, ...parts]) =>
        both(op === '**' ? '((@0) ** @1)' : `(@0 ${op} @1)`, `R.binary('${op}', @0, @1)`, parts),
      )
    return {
      assignment: fc.oneof(
        fc
          .tuple(oneOf(ARITHMETIC), castTarget, any)
          .map(([op, ...parts]) => both(`@0 ${op}= @1`, `R.compound(@0, '${op}', @1)`, parts)),
        fc
          .tuple(oneOf('++ --'), fc.boolean(), castTarget)
          .map(([op, prefix, part]) =>
            both(prefix ? `${op}@0` : `@0${op}`, `R.update(@0, '${op}', ${prefix})`, [part]),
          ),
        shapes(['local = @0', 'counter = @0', 'p = @0', 'hoisted ||= @0', 'shared = @0'], any),
      ),
      any: fc.oneof(
        { depthSize: 'medium', maxDepth: 4, withCrossShrink: true },
        { weight: 5, arbitrary: oneOf(ATOMS).map(same) },
        { weight: 8, arbitrary: binary },
        {
          weight: 2,
          arbitrary: fc
            .tuple(oneOf('- + ~ !'), any)
            .map(([op, part]) => both(`(${op} @0)`, `R.unary('${op}', @0)`, [part])),
        },
        { weight: 2, arbitrary: shapes(['(@0)'], tie('assignment')) },
        {
          weight: 3,
          arbitrary: shapes(
            [
              ...wrappers,
              'note(@0)',
              'note(@0)',
              'poke(@0)',
              '(typeof @0)',
              '(void @0)',
              '[@0][0]',
              // These sway the compiler's guesses, which must change no meaning.
              '(p?.member, @0)',
              '([][q], @0)',
              '({ k: @0 })?.k',
              ...(suspends ? ['(yield @0)'] : []),
            ],
            any,
          ),
        },
        shapes(
          [
            '(@0 && @1)',
            '(@0 ?? @1)',
            '(@0, @1)',
            '(note(@0) ? @1 : q)',
            '(\n@0 /* + */ || // -\n@1)',
          ],
          any,
          any,
        ),
      ),
    }
  })
}

function programs(typescript, sloppy) {
  const { any, assignment } = expressions({ typescript, sloppy, suspends: true })
  const plain = expressions({ typescript, sloppy, suspends: false }).any
  // Parameters, fields and static blocks may hold neither `yield` nor `arguments`.
  const inner = plain.map(({ text, reference }) => ({
    text: text.replaceAll('arguments[0]', 'q'),
    reference: reference.replaceAll('arguments[0]', 'q'),
  }))
  const { statement } = fc.letrec((tie) => ({
    statement: fc.oneof(
      { depthSize: 'small', maxDepth: 2 },
      shapes(
        [
          'note(@0)',
          'note(@0);',
          'var hoisted = @0;',
          ';[local = @0, counter] = [undefined, @1]',
          ';({ a: p = @0, b: box.b } = { b: @1 })',
        ],
        any,
        any,
      ),
      // A line may start with a parenthesis only behind a semicolon.
      assignment.map(({ text, reference }) => {
        const lead = text.startsWith('(') ? ';' : ''
        return { text: lead + text, reference: lead + reference }
      }),
      shapes(
        [
          'note(((v = @0) => @1)())',
          'note(new (class { static toString() { return "a" } f = @0; static { note(@1) } })().f)',
          'note({ get g() { return @0 }, [key(@1)]: 1 }.g)',
          'note([...(function* (local) { yield @0\nreturn @1 })(q)].length)',
          '{ const local = q, fixed = p\nnote(@0) }',
          '{ note(late())\nconst fixed = 3\nfunction late() { return @0 } }',
        ],
        inner,
        inner,
      ),
      shapes(
        [
          'if (@0) {\n@1\n} else {\n@2\n}',
          'for (const _ of [0, 1]) {\n@1\nnote(@0)\n@2\n}',
          'try {\n@1\n} catch (error) { note(error.name) }\n@2',
          'try {\n@1\n} catch (error) { note(error.name) } finally { note(@0) }',
          'switch (@0) { case 1:\n@1\ndefault:\n@2\n}',
          '@1\n@2',
          ...(sloppy
            ? ['with ({ local: box.b, counter: box.a }) {\n@1\n}', 'eval("counter = p")\n@1']
            : []),
        ],
        any,
        tie('statement'),
        tie('statement'),
      ),
    ),
  }))
  const guarded = shapes(
    [
      'try {\n@0\n} catch (error) { note(error.name) }',
      'try { out: do {\n@0\nbreak out } while (0) } catch (error) { note(error.name) }',
    ],
    statement,
  )
  const frame = `function* main(p, q) {
${sloppy ? '' : "'use strict'"}
let local = box.a, counter = 0, shared = 1
const fixed = 2, held = box.b, word = 'w', poke = (v) => (shared = v, open = q, v)
@0
@1
@2
note(p), note(q), note(local), note(counter), note(shared), note(hoisted)
var hoisted
}
return main`
  return shapes([frame], guarded, guarded, guarded).map((program) => ({ ...program, typescript }))
}

export const program = fc.oneof(
  programs(false, true),
  programs(false, false),
  programs(true, false),
)
