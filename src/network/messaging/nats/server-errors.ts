import { ClusterError, messageOf } from "../../../errors.js";

/**
 * With these the server also drops the connection, and a new one may do better: it learns a lowered max_payload, for
 * one. If the login is refused again, the session ends.
 */
const PASSING = /stale connection|slow consumer|maximum payload|connections exceeded|throttling|authenticat|authoriz/i;

/** The server's words, without their quotation marks. */
export function plainWords(text: string): string {
  return text.replace(/['"]/g, "").trim();
}

/** Returns nothing if trying again may help. Otherwise messages would go missing for ever, without a sign. */
export function lastingFailure(text: string, prefix: string): ClusterError | undefined {
  const refusal = (remedy: string): ClusterError =>
    new ClusterError(`The broker refused this process: ${plainWords(text)}. ${remedy}.`);
  // These come first, since a subject may hold any word.
  if (/too many tokens/i.test(text)) return refusal("Raise the broker's max_subscription_tokens");
  if (/permissions violation/i.test(text)) return refusal(`Let its user publish and subscribe to ${prefix}.>`);
  if (/maximum subscriptions/i.test(text)) return refusal("Raise max_subscriptions, for the broker and the account");
  if (/control line/i.test(text)) return refusal("Raise the broker's max_control_line");
  return PASSING.test(text) ? undefined : refusal("See the broker's log");
}

/** The client gives no error at all for a server that has closed the socket in good order. */
function codeOf(error: unknown): string {
  return error ? ((error as { code?: string }).code ?? "") : "EPIPE";
}

/** Whether a dial failed because the server could not be reached at all. */
export function isOutage(error: unknown): boolean {
  return /^(CONNECTION_|TIMEOUT|DISCONNECT|E(CONN|HOST|NET|NOTFOUND|AI_|PIPE|TIMEDOUT))/.test(codeOf(error));
}

/** Why a dial failed, if the server has not said. */
export function reasonOf(error: unknown): string {
  return ["EPIPE", "ECONNRESET"].includes(codeOf(error)) ? "it hung up" : messageOf(error).trim();
}

export function isAboutLogin(words: string): boolean {
  return /authenticat|authoriz/i.test(words) && !/timeout/i.test(words);
}

/** A server that refuses a new login does not repeat why it ended the old one, so this gives all that it has said. */
export function loginFailure(complaints: ReadonlySet<string>): ClusterError {
  const refusals = [...complaints].filter(isAboutLogin).join(", then ");
  return new ClusterError(`The broker closed the connection: ${refusals}. Renew the credentials, and start again.`);
}
