import { refusingEquality, rulesFor, type Description } from './description.js'

const OBJECTS = ['Node', 'Vector2', 'Vector3', 'Vector4', 'Color', 'Matrix2', 'Matrix3', 'Matrix4']
const takes = ['number', 'boolean', ...OBJECTS]

const ARITHMETIC = {
  '+': '$.add',
  '-': '$.sub',
  '*': '$.mul',
  '/': '$.div',
  '%': '$.mod',
  '**': '$.pow',
  '&': '$anyAnd',
  '|': '$anyOr',
  '^': '$anyXor',
  '<<': '$.shiftLeft',
  '>>': '$.shiftRight',
}
const ORDERINGS = {
  '<': 'lessThan',
  '<=': 'lessThanEqual',
  '>': 'greaterThan',
  '>=': 'greaterThanEqual',
}

/**
 * A helper that chooses between a logical and a bitwise operator when the shader is built, since a
 * node's type is not known earlier.
 */
const logicalOrBitwise = (logical: string, bitwise: string): [string, ...string[]] => [
  'a, b',
  "const isBoolean = (builder) => $.nodeObject(a).getNodeType(builder).startsWith('b');",
  `return $.Fn((builder) => (isBoolean(builder) ? $.${logical} : $.${bitwise})(a, b))();`,
]

export const tsl: Description = {
  name: 'tsl',
  modules: ['three/tsl'],
  telltales: ['isNode getNodeType'],
  library: 'three/tsl',
  kinds: Object.fromEntries(OBJECTS.map((kind) => [kind, `$b?.is${kind}`])),
  patchesSetters: true,
  chains: true,
  helpers: {
    anyAnd: logicalOrBitwise('and', 'bitAnd'),
    anyOr: logicalOrBitwise('or', 'bitOr'),
    anyXor: logicalOrBitwise('xor', 'bitXor'),
    // Outside `Fn` there are no statements, so the JavaScript variable takes a new node.
    assignNode: [
      'a«: any», operate«: (a: any, b: any) => unknown», b«: unknown»',
      'return $.getCurrentStack() ? a.assign(operate(a, b)) : operate(a, b);',
    ],
    ...refusingEquality(
      "'==' gives a boolean, and cannot compare shader nodes. Use a.equal(b), or '===' for identity.",
    ),
  },
  classes: {
    Node: {
      rules: [
        ...rulesFor(ARITHMETIC, (operate, key) => [
          { key, takes, code: `${operate}($a, $b)` },
          { key: `r${key}`, takes, code: `${operate}($b, $a)` },
          { key: `${key}=`, takes, code: `$assignNode($a, ${operate}, $b)` },
        ]),
        ...rulesFor(ORDERINGS, (name, key) => ({ key, takes, code: `$.${name}($a, $b)` })),
        { key: '==', code: '$refuseEquality($a, $b)' },
        { key: 'minus', code: '$.negate($a)' },
        { key: 'plus', code: '$a' },
        { key: '~', code: '$.bitNot($a)' },
        { key: '!', code: '$.not($a)' },
      ],
    },
  },
}
