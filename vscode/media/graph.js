const editor = acquireVsCodeApi()
const picture = document.getElementById('picture')

addEventListener('message', ({ data: { svg, messages } }) => {
  document.getElementById('messages').textContent = messages
  picture.innerHTML = svg
  // A screen reader does not look for links inside an image.
  picture.querySelector('svg')?.setAttribute('role', 'group')
  for (const [number, node] of picture.querySelectorAll('.node').entries()) {
    if (node.classList.contains('missing')) continue
    node.setAttribute('role', 'link')
    node.setAttribute('tabindex', '0')
    node.addEventListener('click', () => editor.postMessage(number))
    node.addEventListener('keydown', ({ key }) => {
      if (key === 'Enter') editor.postMessage(number)
    })
  }
})

editor.postMessage('ready')
