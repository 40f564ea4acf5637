/** Strings become text nodes, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** Calls back, outside the layout, whenever the element's width changes. Returns how to stop. */
export function watchWidth(target: HTMLElement, resize: (width: number) => void): () => void {
  let last = 0;
  let request = 0;
  const observer = new ResizeObserver(() => {
    const width = target.clientWidth;
    if (width === last || width === 0) return;
    last = width;
    cancelAnimationFrame(request);
    request = requestAnimationFrame(() => resize(width));
  });
  observer.observe(target);
  return () => {
    observer.disconnect();
    cancelAnimationFrame(request);
  };
}
