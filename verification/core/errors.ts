/** The user's input or usage is wrong (exit 2). The message names the file, the place and the cause. */
export class InputError extends Error {
  override name = 'InputError';
}
