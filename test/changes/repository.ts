import { execFileSync } from 'node:child_process'
import type { Report } from 'arbitype/node'
import { NO_PLATFORM_TYPES, project, type Project } from '../support/project.js'

export const git = (user: Project, ...args: string[]) =>
  execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
    cwd: user.folder,
    encoding: 'utf8',
    stdio: 'pipe',
  })

export function commit(user: Project) {
  git(user, 'add', '-A')
  git(user, 'commit', '-qm', 'work')
}

export function repository(files: Record<string, string>) {
  const user = project({ '.gitignore': 'node_modules\n', ...files })
  git(user, 'init', '-q', '-b', 'main')
  commit(user)
  return user
}

export const leanRepository = (files: Record<string, string>) => repository({ ...NO_PLATFORM_TYPES, ...files })

export const edit = (user: Project, file: string, old: string | RegExp, now: string) =>
  user.write(file, user.read(file).replace(old, now))

export const diff = (user: Project, ...args: string[]) =>
  user.json('diff', '--seed', '1', '--jobs', '1', '--runs', '300', ...args)

export const diffHere = (user: Project, ...inputs: string[]) => user.diffHere(inputs, { runs: 300 })

export const hunksOf = ({ hunks }: Report) =>
  hunks!.map(({ file, from, to, status }) => `${file}:${from}${to > from ? `-${to}` : ''} ${status}`)

/** The findings that fail the run, each as its call and its line. */
export const changesOf = ({ targets }: Report) =>
  targets.flatMap(({ findings }) =>
    findings
      .filter(({ accepted }) => !accepted)
      .map(({ call, location }) => `${call} ${location.replace(/:\d+$/, '')}`),
  )
