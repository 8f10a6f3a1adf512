import { Check, ChevronDown, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Menu, MenuItem, MenuSection, MenuTrigger, Popover } from 'react-aria-components';
import { Button, type Variant } from './Button.tsx';
import { describeShortcut } from './shortcuts.ts';

export interface MenuChoice {
  label: string;
  perform(): unknown;
  shortcut?: string;
  disabled?: boolean;
  /** Gives the entry a tick's place. */
  checked?: boolean;
}

interface MenuButtonProps {
  label: string;
  /** Separators stand between the groups. */
  groups: MenuChoice[][];
  icon?: LucideIcon;
  iconOnly?: boolean;
  /** Leaves out the arrow. */
  plain?: boolean;
  variant?: Variant;
  isDisabled?: boolean;
}

export function MenuButton({ label, groups, iconOnly, plain, ...button }: MenuButtonProps): ReactNode {
  return (
    <MenuTrigger>
      <Button {...button} aria-label={label} hint={iconOnly ? label : undefined}>
        {!iconOnly && (
          <>
            {label}
            {!plain && <ChevronDown />}
          </>
        )}
      </Button>
      <Popover className="popover" placement="bottom start" offset={3}>
        <Menu className="menu">
          {groups
            .filter((group) => group.length > 0)
            .map((group, index) => (
              <MenuSection key={index}>
                {group.map((choice, place) => (
                  <MenuItem
                    key={place}
                    className="list-row"
                    textValue={choice.label}
                    isDisabled={choice.disabled}
                    onAction={() => choice.perform()}
                  >
                    {choice.checked !== undefined && (
                      <Check aria-label={choice.checked ? 'on' : undefined} opacity={Number(choice.checked)} />
                    )}
                    {choice.label}
                    {choice.shortcut && <kbd aria-hidden>{describeShortcut(choice.shortcut)}</kbd>}
                  </MenuItem>
                ))}
              </MenuSection>
            ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}
