import { once } from 'node:events'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { createServer } from 'node:http'
import { extname, join } from 'node:path'

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
}

/** The plainest of hosts: one folder under a sub-path, and no header but the content's type. */
export async function serve(folder, base) {
  const files = new Map(
    readdirSync(folder, { recursive: true })
      .map((name) => [base + name.replaceAll('\\', '/'), join(folder, name)])
      .filter(([, file]) => statSync(file).isFile()),
  )
  const requests = []
  const server = createServer(({ url }, response) => {
    requests.push(url)
    const file = files.get(url.replace(/\/$/, '/index.html'))
    if (!file) return response.writeHead(404).end()
    response.writeHead(200, { 'content-type': TYPES[extname(file)] ?? 'application/octet-stream' })
    response.end(readFileSync(file))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const close = () => server.close().closeAllConnections()
  return { url: `http://127.0.0.1:${server.address().port}${base}`, requests, close }
}
