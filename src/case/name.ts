/** At 4 bytes a character this stays under the 255 bytes that file systems allow. */
const MAX_CHARACTERS = 60;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** Any name as one visible path component that is valid on Linux, macOS and Windows. A safe name is unchanged. */
export function folderName(name: string): string {
  const plain = name.replace(/[\p{C}/\\:*?"<>|]+/gu, "-").replace(/^[\s.-]+/, "");
  const clip = (text: string): string =>
    [...text]
      .slice(0, MAX_CHARACTERS)
      .join("")
      .replace(/[\s.]+$/, "");
  const clipped = clip(plain);
  return WINDOWS_DEVICE.test(clipped) ? clip(`_${clipped}`) : clipped || "case";
}
