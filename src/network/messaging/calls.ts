import { ClusterError, DivergedError, InputError, messageOf, SiltError, StorageError } from "../../errors.js";
import type { Mailbox } from "./mailbox.js";

/** The actor that hears of every failure. */
export const SUPERVISOR = "coordinator";

interface Request {
  method: string;
  argument: unknown;
  wantsReply: boolean;
}

interface Failure {
  name: string;
  message: string;
}

type ArgumentOf<Method> = Method extends (argument: infer Argument) => unknown ? Argument : never;
type ResultOf<Method> = Method extends (argument: never) => infer Result ? Awaited<Result> : never;

/** Another actor's methods, as seen through a mailbox. It runs them one at a time, in the order asked. */
export class Remote<Service> {
  constructor(
    private readonly mailbox: Mailbox,
    readonly name: string,
  ) {}

  async call<Name extends keyof Service & string>(
    method: Name,
    argument?: ArgumentOf<Service[Name]>,
  ): Promise<ResultOf<Service[Name]>> {
    this.mailbox.send(this.name, "request", { method, argument, wantsReply: true } satisfies Request);
    return (await this.mailbox.receive(this.name, "reply")).body as ResultOf<Service[Name]>;
  }

  /** Queues a call whose result is not needed. */
  tell<Name extends keyof Service & string>(method: Name, argument: ArgumentOf<Service[Name]>): void {
    this.mailbox.send(this.name, "request", { method, argument, wantsReply: false } satisfies Request);
  }
}

export interface Server {
  readonly isBusy: boolean;
  /** Resolves once no call is under way. */
  idle(): Promise<void>;
}

/** Answers calls with the service's methods. If one throws, the supervisor is told and the actor stops. */
export function serve(mailbox: Mailbox, service: object): Server {
  const methods = service as Record<string, (argument: unknown) => unknown>;
  let queue = Promise.resolve();
  const server = { isBusy: false, idle: (): Promise<void> => queue };
  mailbox.handle("request", ({ from, step, stage, body }) => {
    queue = queue.then(async () => {
      if (mailbox.closedBy) return;
      server.isBusy = true;
      try {
        const { method, argument, wantsReply } = body as Request;
        mailbox.stamp = { step, stage };
        const result = await methods[method](argument);
        if (wantsReply) mailbox.send(from, "reply", result);
      } catch (error) {
        reportFailure(mailbox, error);
      }
      server.isBusy = false;
    });
  });
  return server;
}

export function reportFailure(mailbox: Mailbox, error: unknown): void {
  const message = error instanceof SiltError ? error.message : `${mailbox.name} failed: ${messageOf(error)}`;
  mailbox.send(SUPERVISOR, "failure", { name: (error as Error).name, message } satisfies Failure);
  mailbox.close();
}

/** Makes any actor's failure the outcome of whatever the supervisor is waiting for. */
export function supervise(mailbox: Mailbox): void {
  const classes: Record<string, new (message: string) => SiltError> = { InputError, DivergedError, StorageError };
  mailbox.handle("failure", ({ body }) => {
    const { name, message } = (body ?? {}) as Failure;
    mailbox.close(new (classes[name] ?? ClusterError)(message));
  });
}
