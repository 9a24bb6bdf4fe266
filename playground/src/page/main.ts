import { EditorView } from '@codemirror/view'
import type { Draft } from '../protocol.js'
import { Analyst } from './analyst.js'
import { byId } from './dom.js'
import { sourceState, type SourceHooks } from './editors.js'
import { pack, unpack, type Linked } from './link.js'
import { readOptions, showOptions } from './options.js'
import { Output } from './output.js'
import { clearCompiled, showCompiled, showNotice, showProblems } from './panes.js'

/** By name, written in by the build. */
declare const SAMPLES: Record<string, string>

const PAUSE_MS = 250
const HELD = 'This code came from a link. Read it, then press Run.'
const DAMAGED = 'This link is cut short or damaged, so a sample is shown. Ask for the link again.'

const analyst = new Analyst()
const output = new Output()
const editor = new EditorView({ parent: byId('source') })
const samples = byId<HTMLSelectElement>('sample')
const draft = (): Draft => ({ source: editor.state.doc.toString(), options: readOptions() })

/** Code from a link stays held through any edit, until the reader asks to run it. */
let isHeld = false
/** Answers about an earlier revision are dropped. */
let revision = 0
let isUnsaved = false
let editTimer: number | undefined
let moveTimer: number | undefined

async function refresh(): Promise<void> {
  const own = ++revision
  const asked = draft()
  try {
    const compiled = await analyst.ask('compile', asked)
    if (own !== revision) return
    showCompiled(compiled)
    if (compiled.script === undefined) output.withhold('Not run', compiled.refusal)
    else if (isHeld) output.withhold('Not run yet')
    else await output.run(compiled.script)
    const problems = await analyst.ask('check', asked)
    if (own === revision) showProblems(editor, problems)
  } catch (error) {
    if (own !== revision) return
    output.withhold('Not run', (error as Error).message)
    // What the panes show would be about an earlier text.
    clearCompiled('Not compiled')
    showProblems(editor, [])
    byId('check-status').textContent = 'Not checked'
  }
}

/** The address follows the draft, so a reload loses nothing. */
async function save(): Promise<void> {
  const saved = draft()
  const packed = await pack(saved)
  if (saved.source !== draft().source) return
  history.replaceState(null, '', `#code=${packed}`)
  isUnsaved = false
}

function onEdit(): void {
  revision++
  isUnsaved = true
  samples.value = ''
  byId('check-status').textContent = 'Checking…'
  if (!isHeld) showNotice('')
  clearTimeout(editTimer)
  editTimer = window.setTimeout(() => Promise.all([refresh(), save()]), PAUSE_MS)
}

function run(): void {
  isHeld = false
  showNotice('')
  void refresh()
}

/** `refresh` reports a fault of the worker, so these need not. */
const hooks: SourceHooks = {
  hover: (position) => analyst.ask('hover', draft(), position).catch(() => undefined),
  complete: (position) => analyst.ask('complete', draft(), position).catch(() => undefined),
  onEdit,
  onRun: run,
  // A keyboard and a finger cannot hover, so the type at the cursor has a line of its own.
  onMove() {
    clearTimeout(moveTimer)
    moveTimer = window.setTimeout(async () => {
      const found = await hooks.hover(editor.state.selection.main.head)
      byId('type').textContent = found?.signature ?? ''
    }, PAUSE_MS)
  },
}

function open({ source, options }: Linked, sample: string, notice: string): void {
  clearTimeout(editTimer)
  isHeld = !sample
  isUnsaved = false
  samples.value = sample
  showOptions(options)
  // A new state has no history, so Undo cannot bring back code that was held.
  editor.setState(sourceState(source, hooks))
  output.reset()
  clearCompiled('Compiling…')
  byId('type').textContent = ''
  byId('problems').replaceChildren()
  byId('check-status').textContent = 'Checking…'
  showNotice(notice)
  void refresh()
}

async function openAddress(): Promise<void> {
  const { hash } = location
  const fields = new URLSearchParams(hash.slice(1))
  const code = fields.get('code')
  const linked = code === null ? undefined : await unpack(code)
  if (hash !== location.hash) return
  if (linked) return open(linked, '', HELD)
  const named = fields.get('sample') ?? ''
  const sample = Object.hasOwn(SAMPLES, named) ? named : 'money'
  open({ source: SAMPLES[sample]!, options: {} }, sample, code === null ? '' : DAMAGED)
}

async function share(): Promise<void> {
  await save()
  const said = await navigator.clipboard?.writeText(location.href).then(
    () => 'The link is copied.',
    () => undefined,
  )
  const link = said ?? 'The link is in the address bar: copy it from there.'
  showNotice(isHeld ? `${link} ${HELD}` : link)
}

// Each sample is a step in the history, so Back returns to the draft that it replaced.
samples.onchange = async () => {
  const { value } = samples
  clearTimeout(editTimer)
  if (isUnsaved) await save()
  location.hash = `sample=${value}`
}
byId('options').oninput = onEdit
byId('run').onclick = run
byId('share').onclick = share
addEventListener('hashchange', openAddress)
void openAddress()
