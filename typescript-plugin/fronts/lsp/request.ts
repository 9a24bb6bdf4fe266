import type { Span } from '../../../src/compiler/diagnostics/diagnostic.js'
import type { Documents } from './documents.js'
import type { View } from './view.js'

/** One request of the editor's, once the server has caught up with all changes. */
export interface Request {
  params: any
  /** The document that it is about, if any. */
  uri: string | undefined
  file: string | undefined
  view: View
  documents: Documents
  /** Puts the request to the server, with these parameters. */
  ask(params: unknown): Promise<any>
}

export type Feature = (request: Request) => unknown

/** The cursor, in the user's text. */
export const offsetOf = ({ params, file, documents }: Request) =>
  documents.workspace.sourceOf(file!).offsetAt(params.position)

export function locationOf({ documents }: Request, file: string, span: Span) {
  return { uri: documents.uriOf(file), range: documents.workspace.sourceOf(file).rangeOf(span) }
}

/** Asks about the projection, and moves the answer back. */
export async function relay({ params, uri, view, ask }: Request): Promise<any> {
  return view.toEditor(await ask(view.toServer(params, uri)), uri)
}

/** Asks about the user's own text, which the server sees as a file with no imports. */
export async function askPlainly({ params, uri, file, view, documents, ask }: Request) {
  if (!view.at(uri)) return ask(params)
  const copy = documents.plainCopy(file!)
  const answer = await ask({ ...params, textDocument: { uri: copy } })
  return JSON.parse(JSON.stringify(answer, (_, value) => (value === copy ? uri : value)))
}
