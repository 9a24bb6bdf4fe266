// Finds the compound assignments that would change a node's dependency or parameter.
import type { AssignmentExpression } from 'oxc-parser'
import { COMPOUND, operatorSpan } from '../operators/table.js'
import type { SourceFile } from '../source-file.js'
import { unwrap } from '../syntax/ast.js'
import { findNodeFunctions } from './node-functions.js'
import { SharedValueSearch } from './shared-values.js'

/**
 * How `a += b` protects a shared value:
 *
 * - `copy`: it means `a = a + b`.
 * - `reject-in-place`: it throws if `a` has a `'+='` method, since the caller expects a mutation.
 * - `reject-write`: it throws if any method applies, since `a` is a property of a shared object.
 */
export type Protection = 'copy' | 'reject-in-place' | 'reject-write'

/** The result is keyed by the offset of the operator's token. */
export function findSharedAssignments({ code, scopes }: SourceFile): Map<number, Protection> {
  const protections = new Map<number, Protection>()
  if (!code.includes('define')) return protections
  const assignments = scopes.nodes.filter(
    (node): node is AssignmentExpression =>
      node.type === 'AssignmentExpression' && COMPOUND.has(node.operator),
  )
  const signatures = assignments.length > 0 ? findNodeFunctions(scopes) : undefined
  if (!signatures?.size) return protections
  for (const assignment of assignments) {
    const target = unwrap(assignment.left)
    const offset = operatorSpan(code, assignment).start
    const search = new SharedValueSearch(scopes, signatures)
    const isMember = target.type === 'MemberExpression'
    if (isMember && new SharedValueSearch(scopes, signatures).isShared(target.object)) {
      protections.set(offset, 'reject-write')
    } else if (search.isShared(target)) {
      protections.set(offset, search.crossesVoidCall && !isMember ? 'reject-in-place' : 'copy')
    }
  }
  return protections
}
