import type ts from 'typescript'
import { OperandType, type Typing } from '../compiler/projection/operand-types.js'
import { classicChecker } from '../../typescript-plugin/engines/classic/checker.js'
import { createProjectedProgram } from '../../typescript-plugin/engines/classic/projected-program.js'
import type { TypeScript } from '../../typescript-plugin/engines/classic/typescript.js'
import { Projections } from '../../typescript-plugin/service/hosted/projections.js'
import type { Settings } from '../../typescript-plugin/service/settings.js'
import { namespaceOf } from '../../typescript-plugin/resolver/sources.js'
import { Counterparts } from './counterparts.js'

/** Answers type questions about the nodes of the linter's program from the projected program. */
export class TypedProgram {
  readonly projections: Projections
  /** The projected program, or the linter's own if no file had to be projected. */
  readonly checked: ts.Program
  readonly #counterparts = new Map<ts.SourceFile, Counterparts | undefined>()

  constructor(
    readonly typescript: TypeScript,
    readonly program: ts.Program,
    settings: Settings,
  ) {
    const projections = (this.projections = new Projections(program, settings))
    const isChanged = [...projections.byName.values()].some(({ text, source }) => text !== source)
    this.checked = isChanged
      ? createProjectedProgram(typescript, program, hostOf(typescript, program), {}, (name) =>
          projections.get(name),
        )
      : program
  }

  /** Gives `undefined` for a file that the two programs share. */
  counterpartsOf(file: ts.SourceFile): Counterparts | undefined {
    if (!this.#counterparts.has(file)) {
      const projection = this.projections.get(file.fileName)
      const projected = this.checked.getSourceFile(file.fileName)
      const differs = projection && projected && projected !== file
      this.#counterparts.set(
        file,
        differs ? new Counterparts(this.typescript, file, projected, projection) : undefined,
      )
    }
    return this.#counterparts.get(file)
  }

  typingOf(fileName: string): Typing<ts.Type> {
    const { typescript, checked, projections } = this
    return {
      checker: classicChecker(typescript, checked, checked.getSourceFile(fileName)!),
      namespace: namespaceOf(projections, fileName),
    }
  }

  /**
   * Calls a method of the projected program's checker, with each node argument swapped for its
   * counterpart.
   */
  ask(method: string, given: unknown[]): unknown {
    const [first] = given
    if (isNode(first) && method === 'getTypeAtLocation') {
      const file = first.getSourceFile()
      const projected = file && this.counterpartsOf(file)?.boxed.get(first)
      const value =
        projected && OperandType.of({ projected, boxed: true }, this.typingOf(file.fileName))
      if (value) return value.type
    }
    if (isNode(first) && method === 'getContextualType' && this.#isOperand(first)) return undefined
    const swapped = given.map((one) => (isNode(one) && this.#around(one)?.pairs.get(one)) || one)
    const checker = this.checked.getTypeChecker()
    return Reflect.apply(Reflect.get(checker, method), checker, swapped)
  }

  #around(node: ts.Node): Counterparts | undefined {
    // A node that a rule has synthesised has no source file.
    const file: ts.SourceFile | undefined = node.getSourceFile()
    return file && this.counterpartsOf(file)
  }

  /**
   * Whether a node is an operand. An operand has no contextual type, but its counterpart, an
   * argument of a helper, would get one.
   */
  #isOperand(node: ts.Node): boolean {
    const { isParenthesizedExpression, isConditionalExpression, isNonNullExpression } =
      this.typescript
    const passesOn = [isParenthesizedExpression, isConditionalExpression, isNonNullExpression]
    const operands = this.#around(node)?.operands
    if (!operands) return false
    while (!operands.has(node) && node.parent && passesOn.some((is) => is(node.parent)))
      node = node.parent
    return operands.has(node)
  }
}

const isNode = (value: unknown): value is ts.Node =>
  typeof value === 'object' && value !== null && 'kind' in value && 'getSourceFile' in value

/**
 * A host for the projected program, since the parser does not expose its own. It need read no new
 * source file.
 */
function hostOf(typescript: TypeScript, program: ts.Program): ts.CompilerHost {
  const references = new Set(program.getResolvedProjectReferences())
  for (const reference of references) reference?.references?.forEach((one) => references.add(one))
  return {
    ...typescript.createCompilerHost(program.getCompilerOptions()),
    getCurrentDirectory: () => program.getCurrentDirectory(),
    getParsedCommandLine: (path) =>
      [...references].find((one) => one?.sourceFile.fileName === path)?.commandLine,
  }
}
