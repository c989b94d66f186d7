import { Sidebar } from "./sidebar/sidebar";

let sidebar: Sidebar | undefined;

/** Returns the sidebar, which the first call creates and registers. */
export function getSidebar(): Sidebar {
  return (sidebar ??= new Sidebar());
}
