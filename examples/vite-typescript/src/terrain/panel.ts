import { toSvg } from 'unplugin-formula/inspect'
import { find, show, slider } from '../dom.ts'
import { terrain } from './graph.ts'
import { BIOMES, paint, type Key } from './paint.ts'
import { startRace } from './race.ts'
import type { Settings } from './world.ts'

const FULL = { width: 880, height: 550 }
/** Keeps up with a slider that is being dragged. */
const DRAFT = { width: 280, height: 175 }

export function startTerrain() {
  const [seed, sea, roughness, warmth, wetness] = [
    'seed',
    'sea',
    'roughness',
    'warmth',
    'wetness',
  ].map(slider)
  const settings = (): Settings => ({
    seed: seed(),
    sea: sea(),
    roughness: roughness(),
    warmth: warmth(),
    wetness: wetness(),
  })
  let images: Record<Key, ImageData>

  function showChosen() {
    const key = find<HTMLInputElement>('#nodes :checked').value as Key
    const needed: string[] = terrain.plan([key])
    show(find('#map'), images[key])
    find('#map').ariaLabel = `Map of ${key}`
    find('#call').textContent = `tabulate(world, '${key}', { x, y })`
    find('#plan').textContent = `runs ${needed.length} of ${terrain.describe().nodes.length} nodes`
    find('#legend').hidden = key !== 'biome'
    for (const node of document.querySelectorAll<SVGElement>('#graph .node')) {
      node.classList.toggle('needed', needed.includes(node.dataset.key!))
      node.classList.toggle('chosen', node.dataset.key === key)
    }
  }

  function draw(size = FULL) {
    images = paint(settings(), size)
    for (const [key, image] of Object.entries(images)) show(find(`[value=${key}] + canvas`), image)
    showChosen()
  }

  let pending: ReturnType<typeof setTimeout> | undefined
  find('#settings').addEventListener('input', () => {
    draw(DRAFT)
    clearTimeout(pending)
    pending = setTimeout(() => draw(), 250)
  })
  find('#nodes').addEventListener('change', showChosen)

  find('#graph').innerHTML = toSvg(terrain)
  for (const [name, colour] of Object.entries(BIOMES)) {
    const entry = find('#legend').appendChild(document.createElement('li'))
    entry.textContent = name
    entry.style.setProperty('--colour', colour)
  }
  draw()
  startRace(settings)
}
