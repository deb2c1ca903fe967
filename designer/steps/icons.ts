import {
  Activity,
  CodeXml,
  Globe,
  Hourglass,
  type LucideIcon,
  OctagonX,
  ScrollText,
  Search,
  Terminal,
} from "lucide-react";
import type { CallKind } from "../calls/kind.js";
import type { SubStep } from "./parts.js";

export const KIND_ICONS: Record<CallKind, LucideIcon> = { rest: Globe, command: Terminal, soap: CodeXml };

export const SUB_STEP_ICONS: Record<SubStep | "preRequest", LucideIcon> = {
  verify: Hourglass,
  capture: Activity,
  output: ScrollText,
  preRequest: Search,
  abort: OctagonX,
};
