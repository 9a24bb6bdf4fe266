import { serve } from '../../../typescript-plugin/fronts/lsp/proxy.js'

const POLL_MS = 1000

/** `formula lsp`. */
export async function lsp({ clientProcessId }: { clientProcessId?: string }): Promise<void> {
  const client = Number(clientProcessId)
  // Exit with the editor, but only if its process is visible. Inside a container it is not.
  if (client > 0 && isRunning(client)) {
    setInterval(() => isRunning(client) || process.exit(1), POLL_MS).unref()
  }
  await serve()
}

function isRunning(id: number): boolean {
  try {
    return process.kill(id, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}
