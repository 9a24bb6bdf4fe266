import { createElement, useSyncExternalStore } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import { firstValueFrom, from, map } from 'rxjs'
import { derived, get } from 'svelte/store'
import { expect, onTestFinished, test, vi } from 'vitest'
import { open } from '../../src/runtime/live.js'
import { build, ORDER, order, turn } from './support.js'

const start = (factory = 'createGraph') => open(build(factory, ORDER, true).graph, order())

test('RxJS gets the current value, changes, a failure and the end', async () => {
  const live = start()
  const events = []
  const listen = (key) =>
    from(live.observe(key))
      .pipe(map((value) => value.text ?? value))
      .subscribe({
        next: (value) => events.push(value),
        error: (error) => events.push(error.name),
        complete: () => events.push('end'),
      })
  listen('net').unsubscribe()
  listen('total')
  listen('label')
  live.set('count', 4)
  live.set('user', null)
  live.dispose()
  expect(events).toEqual([100, 125, 'a', 100, 'TypeError', 'end'])
  expect(await firstValueFrom(from(start('createAsyncGraph').observe('total')))).toBe(125)
})

test('Svelte reads it as a store', () => {
  const live = start()
  const seen = []
  const stop = derived(live.observe('total'), (total) => total * 2).subscribe((value) =>
    seen.push(value),
  )
  live.set('rate', 0)
  stop()
  live.set('rate', 1)
  expect([seen, get(live.observe('total'))]).toEqual([[250, 200], 200])
})

test('React renders each change through useSyncExternalStore', async () => {
  const live = start()
  const subscribe = (notify) => live.subscribe('label', notify)
  const read = () => live.get('label')
  const rendered = []
  const Label = () => void rendered.push(useSyncExternalStore(subscribe, read, read).text)
  renderToString(createElement(Label))

  // A component that renders nothing needs only this much of a document.
  const ownerDocument = { addEventListener() {} }
  vi.stubGlobal('window', { HTMLIFrameElement: class {} })
  onTestFinished(() => void vi.unstubAllGlobals())
  const root = createRoot({ nodeType: 1, tagName: 'DIV', ownerDocument, addEventListener() {} })
  flushSync(() => root.render(createElement(Label)))
  flushSync(() => live.set('user.name', 'b'))
  flushSync(() => live.set('rate', 1))
  root.unmount()
  live.set('user.name', 'c')
  await turn()
  await turn()
  expect(rendered).toEqual(['a', 'a', 'b'])
})
