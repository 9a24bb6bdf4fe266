// What `inspectType` and its thread say to each other.
import type { MessagePort } from 'node:worker_threads'

export interface Question {
  expression: string
  preamble: string
  cwd: string
  project: string | undefined
}

export interface Request {
  question: Question
  port: MessagePort
  /** Set to 1 once the answer is on the port. */
  done: Int32Array
}

export type Answer = { type: string } | { message: string; code: string | undefined }
