import type { ReactNode } from 'react';
import {
  Button,
  ComboBox,
  Input,
  ListBox,
  ListBoxItem,
  Popover,
  Text,
} from 'react-aria-components';
import type { ColumnInfo } from '../../contract';
import { withUnit } from '../site/format';

interface Props {
  readonly label: string;
  readonly columns: readonly ColumnInfo[];
  readonly value: string;
  readonly onChange: (name: string) => void;
}

/** One of perhaps hundreds of columns, found by its name or its description. */
export function ColumnChoice({ label, columns, value, onChange }: Props): ReactNode {
  const byName = new Map(columns.map((column) => [column.name, column]));
  const matches = (name: string, typed: string): boolean =>
    `${name} ${byName.get(name)?.description ?? ''}`.toLowerCase().includes(typed.toLowerCase());
  return (
    <ComboBox
      aria-label={label}
      className="combo"
      defaultItems={columns}
      defaultFilter={matches}
      value={value || null}
      onChange={(key) => onChange(String(key ?? ''))}
    >
      <Input placeholder={label} />
      <Button aria-label="Show the columns">▾</Button>
      <Popover className="options">
        <ListBox>
          {(column: ColumnInfo) => (
            <ListBoxItem id={column.name} textValue={column.name}>
              <Text slot="label">{withUnit(column)}</Text>
              <Text slot="description">{column.description}</Text>
            </ListBoxItem>
          )}
        </ListBox>
      </Popover>
    </ComboBox>
  );
}
