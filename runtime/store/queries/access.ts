export interface AccessTables {
  users: { name: string };
}
