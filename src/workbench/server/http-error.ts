import { InputError } from '../../errors.ts';

/** A refusal with a status of its own. Any other InputError is answered with 400. */
export class HttpError extends InputError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}
