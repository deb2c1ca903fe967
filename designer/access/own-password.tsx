import { KeyRound } from "lucide-react";
import { type ReactNode, useState } from "react";
import { request } from "../api/request.js";
import { useTask } from "../api/use-task.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { ErrorNotice, notify } from "../ui/feedback.js";
import { TextInput } from "../ui/inputs.js";

export function OwnPassword(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button icon={KeyRound} onPress={() => setOpen(true)}>
        Change my password
      </Button>
      {isOpen && <PasswordDialog onClose={() => setOpen(false)} />}
    </>
  );
}

function PasswordDialog({ onClose }: { readonly onClose: () => void }): ReactNode {
  const [currentPassword, setCurrentPassword] = useState("");
  const [password, setPassword] = useState("");
  const { run, busy, error } = useTask(async () => {
    await request("POST", "/me/password", { body: { currentPassword, password } });
    notify("Your password is changed, and your other logins have ended.");
    onClose();
  });
  const change = (
    <Button type="submit" variant="primary" isPending={busy}>
      Change
    </Button>
  );
  return (
    <Dialog title="Change my password" onClose={onClose} onSubmit={run} actions={change}>
      <TextInput
        label="Current password"
        type="password"
        autoComplete="current-password"
        value={currentPassword}
        onChange={setCurrentPassword}
        autoFocus
      />
      <TextInput
        label="New password"
        type="password"
        autoComplete="new-password"
        value={password}
        onChange={setPassword}
        help="At least 12 characters."
      />
      <ErrorNotice error={error} />
    </Dialog>
  );
}
