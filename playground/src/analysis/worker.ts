import type { Answer, Question, Questions } from '../protocol.js'
import { compileDraft } from './compile.js'
import { check, complete, hover } from './types.js'

const questions: Questions = { compile: compileDraft, check, hover, complete }
const answer = (message: Answer) => postMessage(message)

const remedyFor = (error: unknown) =>
  error instanceof RangeError
    ? 'A browser allows less nesting than Node does: split the deepest expression.'
    : 'Edit the code, or press Run to try again.'

addEventListener('message', ({ data: { id, name, draft, position } }: MessageEvent<Question>) => {
  try {
    answer({ id, value: questions[name](draft, position!) })
  } catch (error) {
    answer({ id, failure: `The analysis failed with ${error}. ${remedyFor(error)}` })
  }
})
// Messages that arrive while the parser loads are lost, so the page waits for this one.
answer('ready')
