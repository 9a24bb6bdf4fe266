const FIELDS = ['x', 'y', 'z', 'w']
const CLASSES = [2, 3, 4, 2, 3, 4].map((size, index) => [`Vector${index}`, FIELDS.slice(0, size)])

const IN_OPERATORS = `velocity = velocity + (anchor - position) * stiffness
  position = position + dt * velocity`
const IN_METHODS = `velocity = velocity.add(anchor.sub(position).mul(stiffness))
  position = position.add(velocity.scale(dt))`

const members =
  ([add, sub, mul, scale]) =>
  (name, make) => `
  ${add}(other: ${name}) { return ${make((f) => `this.${f} + other.${f}`)} }
  ${sub}(other: ${name}) { return ${make((f) => `this.${f} - other.${f}`)} }
  ${mul}(k: number) { return ${make((f) => `this.${f} * k`)} }
  ${scale}(k: number) { return ${make((f) => `k * this.${f}`)} }`

const STYLES = {
  methods: { step: IN_METHODS, members: members(['add', 'sub', 'mul', 'scale']) },
  operators: {
    step: IN_OPERATORS,
    members: members(['+', '-', '*', 'r*'].map((key) => `[Symbol.for('${key}')]`)),
  },
  tsover: {
    step: IN_OPERATORS,
    directive: "'use tsover'\n",
    imports: "import { Operator } from 'tsover-runtime'",
    members: (name, make) => `
      [Operator.plus](a: ${name}, b: ${name}): ${name} { return ${make((f) => `a.${f} + b.${f}`)} }
      [Operator.minus](a: ${name}, b: ${name}): ${name} { return ${make((f) => `a.${f} - b.${f}`)} }
      [Operator.star](a: ${name}, b: number): ${name}
      [Operator.star](a: number, b: ${name}): ${name}
      [Operator.star](a: any, b: any) {
        return typeof a === 'number' ? ${make((f) => `a * b.${f}`)} : ${make((f) => `a.${f} * b`)}
      }`,
  },
}

/** Six classes and a spring simulation for each, in one of the styles above. */
export function vectorProgram(style) {
  const { step, members: membersOf, directive = '', imports = '' } = STYLES[style]
  let classes = imports
  let springs = `${directive}import { ${CLASSES.map(([name]) => name)} } from './classes.js'`
  for (const [name, fields] of CLASSES) {
    const make = (value) => `new ${name}(${fields.map(value)})`
    classes += `
      export class ${name} {
        ${fields.map((f) => `declare ${f}: number;`).join(' ')}
        constructor(${fields.map((f) => `${f}: number`)}) { ${fields.map((f) => `this.${f} = ${f}`).join('; ')} }
        ${membersOf(name, make)}
      }`
    springs += `
      function spring${name}(stiffness: number, dt: number) {
        const anchor = ${make(() => 0.25)}
        let position = ${make((_, i) => i + 0.5)}
        let velocity = ${make(() => 0.125)}
        for (let i = 0; i < 20000; i++) { ${step} }
        return position.x
      }`
  }
  springs += `\nexport const run = () => [${CLASSES.map(([name]) => `spring${name}(0.01, 0.02)`)}]`
  return { 'classes.ts': classes, 'main.ts': springs }
}
