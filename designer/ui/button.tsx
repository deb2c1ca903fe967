import { LoaderCircle, type LucideIcon } from "lucide-react";
import type { ReactNode, Ref } from "react";
import { Button as AriaButton, type ButtonProps as AriaProps, Tooltip, TooltipTrigger } from "react-aria-components";
import { classes } from "./classes.js";

export interface ButtonProps extends Omit<AriaProps, "children" | "className"> {
  readonly variant?: "plain" | "primary" | "quiet" | "danger";
  readonly small?: boolean;
  readonly icon?: LucideIcon;
  readonly className?: string;
  readonly children?: ReactNode;
  readonly ref?: Ref<HTMLButtonElement>;
}

export function Button(props: ButtonProps): ReactNode {
  // The library's own pending state leaves an image without a name in the page.
  const { variant = "plain", small, icon: Icon, className, children, isPending, onPress, ...rest } = props;
  return (
    <AriaButton
      {...rest}
      className={classes("button", variant, small && "small", className)}
      aria-disabled={isPending || undefined}
      onPress={isPending ? undefined : onPress}
    >
      {isPending ? <LoaderCircle className="spin" aria-hidden /> : Icon && <Icon aria-hidden />}
      {children}
    </AriaButton>
  );
}

export function IconButton({ label, ...rest }: ButtonProps & { label: string; icon: LucideIcon }): ReactNode {
  return (
    <TooltipTrigger delay={500}>
      <Button variant="quiet" {...rest} className={classes("icon-only", rest.className)} aria-label={label} />
      <Tooltip className="tooltip" offset={6}>
        {label}
      </Tooltip>
    </TooltipTrigger>
  );
}
