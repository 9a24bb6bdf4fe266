const { connect } = require('node:net')
const { createInterface } = require('node:readline')
const vscode = require('vscode')

exports.activate = async () => {
  const socket = connect(process.env.DRIVER_SOCKET)
  const file = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name)
  createInterface({ input: socket }).on('line', async (line) => {
    const { source, args } = JSON.parse(line)
    const answer = await (async () =>
      new Function(`return ${source}`)()({ vscode, file }, ...args))().then(
      (value) => ({ value }),
      (error) => ({ error: error.stack }),
    )
    socket.write(`${JSON.stringify(answer)}\n`)
  })
}
