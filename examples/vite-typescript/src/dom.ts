export function find<Found extends Element = HTMLElement>(selector: string): Found {
  const found = document.querySelector<Found>(selector)
  if (!found) throw new Error(`The page has no ${selector}`)
  return found
}

export function show(canvas: HTMLCanvasElement, image: ImageData) {
  canvas.width = image.width
  canvas.height = image.height
  canvas.getContext('2d')!.putImageData(image, 0, 0)
}

/** Shows a slider's value in its label, and gives the function that reads it. */
export function slider(name: string): () => number {
  const input = find<HTMLInputElement>(`input[name=${name}]`)
  const label = () =>
    (input.previousElementSibling!.textContent = input.value + (input.dataset.unit ?? ''))
  input.addEventListener('input', label)
  label()
  return () => input.valueAsNumber
}
