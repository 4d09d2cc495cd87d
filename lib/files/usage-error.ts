/** The run could not be made, for a reason that the user can mend. The command exits with status 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError'
}
