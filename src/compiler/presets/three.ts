import { equalities, type Description, type PresetClass, type Rule } from './description.js'

type Operator = '+' | '-' | '*' | '/'

/**
 * For each operator, the names of a three.js class's methods: one for an operand of its own class,
 * and one for a number.
 */
type Methods = Partial<Record<Operator, [alike: string | undefined, scalar?: string]>>

/** Code that sets each component of `target` to a formula of `$a` and `$b`. */
type ByComponent = (target: string, formula: string, isAlike: boolean) => string

const ADD: Methods = { '+': ['add', 'addScalar'] }
const VECTOR_METHODS: Methods = {
  ...ADD,
  '-': ['sub', 'subScalar'],
  '*': ['multiply', 'multiplyScalar'],
  '/': ['divide', 'divideScalar'],
}

const named =
  (components: readonly string[]): ByComponent =>
  (target, formula, isAlike) => {
    const operands = isAlike ? /\$[ab]/g : /\$a/g
    const values = components.map((name) => formula.replace(operands, `$&.${name}`))
    return `${target}.fromArray([${values.join(', ')}])`
  }

const ofElements: ByComponent = (target, formula, isAlike) => {
  const value = formula.replace('$a', '$x').replace('$b', isAlike ? '$b.elements[$i]' : '$b')
  return `${target}.fromArray($a.elements.map(($x${isAlike ? ', $i' : ''}) => ${value}))`
}

/** `a + b`, `a += b` and their like, by the class's own methods where it has them. */
function arithmetic(kind: string, methods: Methods, byComponent: ByComponent): Rule[] {
  const rules = (['+', '-', '*', '/'] as const).flatMap((key): Rule[] => {
    const [alike, scalar] = methods[key] ?? []
    const forms = [
      { takes: [kind], method: alike, operator: key, right: '$b' },
      // three.js divides by multiplying with the inverse, which rounds differently, and the bits
      // must match.
      scalar === 'divideScalar'
        ? { takes: ['number'], method: scalar, operator: '*', right: '(1 / $b)' }
        : { takes: ['number'], method: scalar, operator: key, right: '$b' },
    ]
    const [withAlike, withNumber] = forms.map(({ takes, method, operator, right }) => {
      const component = `$a ${operator} ${right}`
      const on = (target: string) =>
        method ? `${target}.${method}($b)` : byComponent(target, component, takes[0] === kind)
      const assignment = `$a ${operator}= ${right}`
      return [
        { key, takes, code: on('$a.clone()'), component },
        { key: `${key}=`, takes, code: on('$a'), component: assignment, inPlace: true },
      ]
    })
    const component = `$b ${key} $a`
    const reflected =
      key === '+' || key === '*'
        ? withNumber![0]!
        : { takes: ['number'], code: byComponent('$a.clone()', component, false), component }
    return [...withAlike!, ...withNumber!, { ...reflected, key: `r${key}` }]
  })
  const scaled = rules.find(({ key }) => key === 'r*')!
  return [
    ...rules,
    ...equalities([kind], '$a.equals($b)'),
    { key: 'minus', code: scaled.code.replaceAll('$b', '-1'), component: '$a * -1' },
    { key: 'plus', code: '$a.clone()', component: '$a' },
  ]
}

/** As in GLSL, a vector on the left of a matrix is a row. */
function vector(kind: string, names: string, matrix?: string): PresetClass {
  const components = [...names]
  // Older releases have no `Vector4.divide`.
  const methods: Methods =
    kind === 'Vector4' ? { ...VECTOR_METHODS, '/': [undefined, 'divideScalar'] } : VECTOR_METHODS
  const rules = arithmetic(kind, methods, named(components))
  if (matrix) {
    const product = `.apply${matrix}($b.clone().transpose())`
    rules.push(
      { key: '*', takes: [matrix], code: `$a.clone()${product}` },
      { key: '*=', takes: [matrix], code: `$a${product}`, inPlace: true },
    )
  }
  return { components, rules }
}

/** `*` composes two matrices or quaternions, or applies one to a vector. */
const applied = (vector: string, code: string): Rule => ({ key: '*', takes: [vector], code })

const matrix = (kind: string, products: Rule[]): PresetClass => ({
  rules: [...arithmetic(kind, { '*': ['multiply', 'multiplyScalar'] }, ofElements), ...products],
})

const helpers: Description['helpers'] = {
  // `applyMatrix4` always divides by w, which would undo the scaling, negation or subtraction of a
  // matrix.
  transformPoint: [
    'matrix«: $.Matrix4», point«: $.Vector3»',
    'const e = matrix.elements;',
    'if (e[15] === 1 || e[3] || e[7] || e[11]) return point.clone().applyMatrix4(matrix);',
    '«// The matrix was scaled or summed, which a division by w would undo.»',
    'const row = (i«: number») => e[i]«!» * point.x + e[i + 4]«!» * point.y + e[i + 8]«!» * point.z + e[i + 12]«!»;',
    'return point.clone().set(row(0), row(1), row(2));',
  ],
  // `applyMatrix3` never divides by w.
  transformPoint2: [
    'matrix«: $.Matrix3», point«: $.Vector2»',
    'const e = matrix.elements, result = point.clone().applyMatrix3(matrix);',
    'return e[2] || e[5] ? result.divideScalar(e[2]«!» * point.x + e[5]«!» * point.y + e[8]«!») : result;',
  ],
  // `applyQuaternion` assumes a length of 1. The margin allows for rotations stored in eight bits.
  rotate: [
    'rotation, vector',
    'const square = rotation.lengthSq();',
    'if (square < 0.98 || square > 1.02) throw new $TypeError(',
    "  'A quaternion of length ' + rotation.length() + ' is no rotation. Normalise it, or write k * (q * v).');",
    'return vector.clone().applyQuaternion(rotation);',
  ],
}

// Division by a quaternion is left out: readers would expect the rotation between the two, not a
// division of components.
const dividesByRotation = ({ key, takes }: Rule) =>
  key === 'r/' || (key[0] === '/' && takes![0] === 'Quaternion')

const classes: Description['classes'] = {
  Vector2: vector('Vector2', 'xy'),
  Vector3: vector('Vector3', 'xyz', 'Matrix3'),
  Vector4: vector('Vector4', 'xyzw', 'Matrix4'),
  Color: {
    components: [...'rgb'],
    // No method is given for `-`, because `Color.sub` clamps at 0.
    rules: arithmetic('Color', { ...ADD, '*': VECTOR_METHODS['*'] }, named([...'rgb'])),
  },
  Quaternion: {
    rules: [
      ...arithmetic('Quaternion', { '*': ['multiply'] }, named([...'xyzw'])),
      { ...applied('Vector3', '$rotate($a, $b)'), plain: '$b.clone().applyQuaternion($a)' },
    ].filter((rule) => !dividesByRotation(rule)),
  },
  Matrix3: matrix('Matrix3', [
    applied('Vector3', '$b.clone().applyMatrix3($a)'),
    applied('Vector2', '$transformPoint2($a, $b)'),
  ]),
  Matrix4: matrix('Matrix4', [
    applied('Vector3', '$transformPoint($a, $b)'),
    applied('Vector4', '$b.clone().applyMatrix4($a)'),
  ]),
}

export const three: Description = {
  name: 'three',
  modules: ['three'],
  telltales: [...Object.keys(classes).map((kind) => `is${kind}`), 'elements makeRotationX'],
  // These flags, unlike `instanceof`, hold across copies of three.js.
  kinds: Object.fromEntries(Object.keys(classes).map((kind) => [kind, `$b?.is${kind}`])),
  classes,
  helpers,
}
