import "./app/policy.js";
import "./styles/index.css";
import { createRoot } from "react-dom/client";
import { App } from "./app/app.js";

createRoot(document.getElementById("root") as HTMLElement).render(<App />);
