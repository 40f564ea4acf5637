// Small JSON files that only the report reads. A run never fails for want of one.

export function versionedText(formatVersion: number, content: object): string {
  return `${JSON.stringify({ formatVersion, ...content })}\n`;
}

/** undefined if the text is missing, damaged or of another version. */
export function parseVersioned<Content>(formatVersion: number, text: string | undefined): Content | undefined {
  try {
    const { formatVersion: found, ...content } = JSON.parse(text ?? "");
    return found === formatVersion ? content : undefined;
  } catch {
    return undefined;
  }
}
