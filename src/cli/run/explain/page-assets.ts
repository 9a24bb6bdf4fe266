// The style and the script of the explanation page. Neither holds any text of the user's.

export const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
body { max-width: 60rem; margin: 0 auto; padding: 0 1rem 4rem; overflow-wrap: anywhere }
h1 { font-size: 1.3rem }
header { position: sticky; top: 0; display: flex; flex-wrap: wrap; gap: .5rem; align-items: center;
  padding: .6rem 0; background: Canvas }
input { flex: 1 1 14rem }
input, button { font: inherit; padding: .25rem .6rem }
ul { list-style: none; margin: 0; padding: 0 }
main > ul > li { margin-top: 1rem }
details { scroll-margin-top: 7rem }
details > ul { margin-left: .3rem; padding-left: min(1rem, 1.5vw); border-left: 1px solid #8886 }
summary { cursor: pointer }
p.line { margin: 0; padding-left: 1rem }
.key, .note, .unused, output { color: light-dark(#57606a, #a8b1bb) }
.key, .note { font-size: .85em }
.note { padding: 0 .4em; border: 1px solid #8886; border-radius: .6em }
.value { font-family: ui-monospace, monospace; font-weight: 600 }
.value::before { content: '= '; font-weight: 400 }
.missing { color: light-dark(#b42318, #ff9c8f); font-weight: 600 }
.match, :target > summary { background: #f5c51840 }
`

export const SCRIPT = `
const search = document.querySelector('input')
const folds = [...document.querySelectorAll('details')]
const lines = [...document.querySelectorAll('.line')].map((line) => ({
  line,
  item: line.closest('li'),
  text: [...line.querySelectorAll('span')].map((part) => part.textContent).join(' ').toLowerCase(),
}))
const unfoldTo = (element) => {
  for (let at = element.parentElement; at; at = at.parentElement) {
    at.hidden = false
    if (at.localName === 'details') at.open = true
  }
}

function filter() {
  const query = search.value.trim().toLowerCase()
  const matches = query ? lines.filter(({ text }) => text.includes(query)) : []
  for (const { line, item } of lines) {
    item.hidden = !!query
    line.classList.remove('match')
  }
  for (const { line, item } of matches) {
    line.classList.add('match')
    for (const shown of [item, ...item.querySelectorAll('li')]) shown.hidden = false
    if (line.localName === 'summary') line.parentElement.open = false
  }
  for (const { item } of matches) unfoldTo(item)
  document.querySelector('output').value = query && matches.length + ' found'
}

function reveal(hash) {
  const target = document.getElementById(hash.slice(1))
  if (!target) return
  search.value = ''
  filter()
  unfoldTo(target.firstElementChild)
  target.scrollIntoView()
}

search.addEventListener('input', filter)
document.addEventListener('click', ({ target }) => {
  if (target.hash) reveal(target.hash)
  if (target.localName === 'button') for (const fold of folds) fold.open = target.id === 'unfold'
})
reveal(location.hash)
`
