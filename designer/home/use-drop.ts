import { useEffect, useState } from "react";

/**
 * Takes files that are dropped anywhere on the page, and tells whether some are held over it. Without `onDrop` they
 * are refused, where the browser would leave the page to show them.
 */
export function useDrop(onDrop: ((files: File[]) => void) | undefined): boolean {
  const [isOver, setIsOver] = useState(false);
  useEffect(() => {
    // Each element that the pointer crosses reports an enter and a leave.
    let depth = 0;
    function handle(event: DragEvent): void {
      const { type, dataTransfer } = event;
      if (!dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      dataTransfer.dropEffect = onDrop ? "copy" : "none";
      depth = type === "drop" ? 0 : Math.max(0, depth + Number(type === "dragenter") - Number(type === "dragleave"));
      setIsOver(depth > 0);
      if (type === "drop" && dataTransfer.files.length > 0) onDrop?.([...dataTransfer.files]);
    }
    const stop = new AbortController();
    for (const type of ["dragenter", "dragover", "dragleave", "drop"] as const)
      addEventListener(type, handle, { signal: stop.signal });
    return () => stop.abort();
  }, [onDrop]);
  return isOver && onDrop !== undefined;
}
