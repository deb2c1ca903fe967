import { CodeXml, File, Globe, KeyRound, type LucideIcon, RefreshCw, SquareTerminal } from "lucide-react";

export interface Pattern {
  /** Its file in patterns/. */
  readonly id: string;
  readonly label: string;
  readonly help: string;
  readonly icon: LucideIcon;
}

export const PATTERNS: readonly Pattern[] = [
  { id: "blank", label: "Blank", help: "Add the steps yourself.", icon: File },
  { id: "submit-and-poll", label: "Submit and poll", help: "Start work, then ask until it is done.", icon: RefreshCw },
  { id: "rest-request", label: "One REST request", help: "Send a request, and check the reply.", icon: Globe },
  { id: "log-in", label: "Log in, call, log out", help: "For an API that has sessions.", icon: KeyRound },
  { id: "command", label: "Command", help: "Run a script, and read its output.", icon: SquareTerminal },
  { id: "soap", label: "SOAP call", help: "Call an operation of a web service.", icon: CodeXml },
];
