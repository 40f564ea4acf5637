/** Where in a run a message belongs. */
export interface Stamp {
  step: number;
  stage: number;
}

export interface Envelope extends Stamp {
  run: string;
  /** Raised each time the actors are placed anew. Actors of different epochs never hear each other. */
  epoch: number;
  phase: string;
  from: string;
  /** Counts the sender's messages to this receiver, so that order is restored and repeats are dropped. */
  sequence: number;
  /** Plain data. A Float64Array as the whole body is handed over: the sender must not use it again. */
  body: unknown;
}

/** An envelope without its body. A list is much cheaper to send than a record, whose keys would go with it. */
export type Label = [
  run: string,
  epoch: number,
  step: number,
  stage: number,
  phase: string,
  from: string,
  sequence: number,
];

export function labelOf({ run, epoch, step, stage, phase, from, sequence }: Envelope): Label {
  return [run, epoch, step, stage, phase, from, sequence];
}

export function envelopeFrom([run, epoch, step, stage, phase, from, sequence]: Label, body: unknown): Envelope {
  return { run, epoch, step, stage, phase, from, sequence, body };
}

/** All that an actor knows of the world. It need not keep order or deliver only once. */
export interface Transport {
  send(subject: string, envelope: Envelope): void;
  /** Returns a function that stops listening. */
  listen(subject: string, receive: (envelope: Envelope) => void): () => void;
}
