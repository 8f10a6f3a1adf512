import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button as AriaButton, ToggleButton, Tooltip, TooltipTrigger, type ButtonProps } from 'react-aria-components';

export type Variant = 'normal' | 'primary' | 'quiet';

interface CommonProps extends Omit<ButtonProps, 'children' | 'className'> {
  variant?: Variant;
  className?: string;
  /** A tooltip. */
  hint?: string;
}

export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(' ');
}

function Hinted({ hint, children }: { hint: string | undefined; children: ReactNode }): ReactNode {
  if (!hint) return children;
  return (
    <TooltipTrigger delay={600} closeDelay={0}>
      {children}
      <Tooltip className="tooltip" offset={6}>
        {hint}
      </Tooltip>
    </TooltipTrigger>
  );
}

export function Button(props: CommonProps & { icon?: LucideIcon; children?: ReactNode }): ReactNode {
  const { icon: Icon, variant, className, hint, children, ...others } = props;
  return (
    <Hinted hint={hint}>
      <AriaButton {...others} className={classes('button', variant, !children && 'icon', className)}>
        {Icon && <Icon />}
        {children}
      </AriaButton>
    </Hinted>
  );
}

export function IconButton({ label, ...props }: CommonProps & { icon: LucideIcon; label: string }): ReactNode {
  return <Button variant="quiet" hint={label} aria-label={label} {...props} />;
}

interface ToggleProps {
  label: string;
  on: boolean;
  onChange(on: boolean): unknown;
  icon?: LucideIcon;
  /** Shows the icon alone, with the label as its tooltip. */
  iconOnly?: boolean;
  tone?: 'ok' | 'warning' | 'record';
  hint?: string;
  isDisabled?: boolean;
}

/** A button that stays down. */
export function Toggle({ label, on, onChange, icon: Icon, iconOnly, tone, hint, isDisabled }: ToggleProps): ReactNode {
  return (
    <Hinted hint={hint ?? (iconOnly ? label : undefined)}>
      <ToggleButton
        aria-label={label}
        className={classes('button toggle', tone, iconOnly && 'icon quiet')}
        isSelected={on}
        isDisabled={isDisabled}
        onChange={onChange}
      >
        {Icon && <Icon />}
        {!iconOnly && label}
      </ToggleButton>
    </Hinted>
  );
}

/** The word that a command's switch takes. */
export function onOff(on: boolean): 'on' | 'off' {
  return on ? 'on' : 'off';
}
