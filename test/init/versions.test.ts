import { expect, test } from 'vitest'
import { versionOf } from '../../src/cli/init/versions.js'

test.each([
  ['^5.0.0', '5.9.3', [5, 9]],
  ['5.x', '5.9.3', [5, 9]],
  ['~5.4.0', '5.9.3', [5, 4]],
  ['>=5 <7', '7.1.2', [5, 0]],
  ['^6 || ^5', undefined, [5, 0]],
  ['^7.0.0', '7.1.0-dev.1', [7, 1]],
  ['npm:@scope/other@^6.0.1', undefined, [6, 0]],
  ['<7', undefined, undefined],
  ['*', '6.0.3', [6, 0]],
  ['latest', '7.1.2', [7, 1]],
  ['catalog:', undefined, undefined],
  [undefined, '6.0.3', [6, 0]],
])('the range %s with %s installed gives %j', (range, version, expected) => {
  const project = { rangeOf: () => range, installed: () => version && { version } }
  expect(versionOf(project, 'typescript')).toEqual(expected)
})
