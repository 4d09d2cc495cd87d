import { cpSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { project, ROOT } from './project.js'

const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))

/**
 * A project with a copy of the package, as an installer leaves it. A link would find this repository's own peers.
 * `aliases` names the dev dependency that stands for a package there.
 */
export function installed(files: Record<string, string>, aliases: Record<string, string> = {}) {
  const user = project(files, Object.keys(dependencies))
  const home = user.path('node_modules/arbitype')
  rmSync(home)
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), join(home, name), { recursive: true })
  for (const [name, alias] of Object.entries(aliases)) {
    rmSync(user.path(`node_modules/${name}`), { force: true })
    symlinkSync(join(ROOT, 'node_modules', alias), user.path(`node_modules/${name}`), 'junction')
  }
  return { ...user, cli: join(home, 'dist/cli.js') }
}
