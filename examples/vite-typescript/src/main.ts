import '@fontsource-variable/inter/wght.css'
import '@fontsource-variable/jetbrains-mono/wght.css'
import { highlight } from 'sugar-high'
import * as formulas from './algebra/formulas.ts?listing'
import { startAlgebra } from './algebra/panel.ts'
import { find } from './dom.ts'
import * as graph from './terrain/graph.ts?listing'
import { startTerrain } from './terrain/panel.ts'

startAlgebra()
startTerrain()

for (const [name, { source, compiled }] of Object.entries({ graph, formulas })) {
  find(`#${name}-listing .source`).innerHTML = highlight(source)
  find(`#${name}-listing .compiled`).innerHTML = highlight(compiled)
}
