import { statfsSync } from "node:fs";
import { formatSize } from "../definitions/index.js";
import { Rejection } from "./rejection.js";
import type { Services } from "./services.js";

const RESERVE = { most: 64 * 1024 * 1024, share: 0.05 };
const FRESH_FOR = 100;

/** Gives the check that stops new work before the disk is full. What is left lets the accepted runs finish. */
export function roomCheck({ settings, clock }: Services): () => void {
  let [checkedAt, free, reserve] = [-Infinity, 0, 0];
  return () => {
    if (Math.abs(clock.now() - checkedAt) > FRESH_FOR) {
      const { bavail, blocks, bsize } = statfsSync(settings.folder);
      [checkedAt, free, reserve] = [
        clock.now(),
        bavail * bsize,
        Math.min(RESERVE.most, blocks * bsize * RESERVE.share),
      ];
    }
    if (free >= reserve) return;
    const room = `${formatSize(free)} is free, and ${formatSize(Math.ceil(reserve))} is kept for the runs under way`;
    throw new Rejection("full", `No new run is accepted, because the disk of the data folder is full: ${room}.`, 30);
  };
}
