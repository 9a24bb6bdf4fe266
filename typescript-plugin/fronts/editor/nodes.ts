// The service's answers about the nodes of graphs, in tsserver's forms.
import type ts from 'typescript'
import { definitionAt, nodeUsesAt, type NodeUse } from '../../service/nodes/navigation.js'
import { navigation } from './navigation.js'
import { toDefinition, typesOf } from './operators.js'
import { toTextSpan, type Features, type View } from './view.js'

function definitionOf(view: View, fileName: string, position: number) {
  const found = definitionAt(view.projections, typesOf(view), fileName, position)
  if (!found) return undefined
  const definitions = [toDefinition(view, found.name, found.declaration)]
  return { definitions, textSpan: toTextSpan(found.token) }
}

const usesOf = (view: View, fileName: string, position: number) =>
  nodeUsesAt(view.projections, typesOf(view), () => [typesOf(view)], fileName, position)

const placeOf = (use: NodeUse) => ({ fileName: use.file, textSpan: toTextSpan(use) })

/** Ours, and those of TypeScript's that are at other places. */
function merged<Entry extends ts.DocumentSpan>(ours: Entry[], theirs: readonly Entry[]): Entry[] {
  const keyOf = ({ fileName, textSpan }: Entry) => `${fileName} ${textSpan.start}`
  const places = new Set(ours.map(keyOf))
  return [...ours, ...theirs.filter((one) => !places.has(keyOf(one)) && places.add(keyOf(one)))]
}

function referencesOf(view: View, fileName: string, position: number) {
  const found = usesOf(view, fileName, position)
  if (!found) return undefined
  const { name, uses, declared, asked } = found
  const references = merged<ts.ReferencedSymbolEntry>(
    uses.map((use) => {
      return { ...placeOf(use), isWriteAccess: use.isDefinition, isDefinition: use.isDefinition }
    }),
    declared.flatMap(
      ({ file, start }) => navigation.getReferencesAtPosition!(view, file, start) ?? [],
    ),
  )
  const home = uses.find((use) => use.isDefinition) ?? asked
  const definition = toDefinition(view, name, { file: home.file, name: home, whole: home })
  return [
    { definition: { ...definition, displayParts: [{ kind: 'text', text: name }] }, references },
  ]
}

/** A graph needs no directive, so these serve a project with no marked file too. */
export const nodeNavigation: Features = {
  getDefinitionAndBoundSpan: (view, ...place) =>
    definitionOf(view, ...place) ?? navigation.getDefinitionAndBoundSpan!(view, ...place),
  getDefinitionAtPosition: (view, ...all) =>
    definitionOf(view, all[0], all[1])?.definitions ??
    navigation.getDefinitionAtPosition!(view, ...all),
  findReferences: (view, ...place) =>
    referencesOf(view, ...place) ?? navigation.findReferences!(view, ...place),
  getReferencesAtPosition: (view, ...place) =>
    referencesOf(view, ...place)?.[0]!.references ??
    navigation.getReferencesAtPosition!(view, ...place),

  getRenameInfo(view, fileName, position, ...rest) {
    const found = usesOf(view, fileName, position)
    if (!found) return navigation.getRenameInfo!(view, fileName, position, ...rest)
    return {
      canRename: true,
      displayName: found.name,
      fullDisplayName: found.name,
      kind: view.typescript.ScriptElementKind.memberVariableElement,
      kindModifiers: '',
      triggerSpan: toTextSpan(found.asked),
    }
  },

  findRenameLocations(view, fileName, position, ...rest) {
    const ask = (file: string, at: number) =>
      navigation.findRenameLocations!(view, file, at, ...rest)
    const found = usesOf(view, fileName, position)
    if (!found) return ask(fileName, position)
    // tsserver is not told the new name, so `{ net }` gets the old one as a suffix.
    const ours = found.uses.map((use): ts.RenameLocation => ({
      ...placeOf(use),
      ...(use.form === 'shorthand' && { suffixText: `: ${use.prefix}${found.name}` }),
    }))
    return merged(
      ours,
      found.declared.flatMap(({ file, start }) => ask(file, start) ?? []),
    )
  },
}
