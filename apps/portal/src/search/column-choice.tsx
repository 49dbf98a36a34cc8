import { useState, type ReactNode } from 'react';
import {
  Button,
  ComboBox,
  Input,
  ListBox,
  ListBoxItem,
  Popover,
  Text,
} from 'react-aria-components';
import type { ColumnInfo, TableInfo } from '../../contract';
import { useEmptiness } from '../service/statistics';
import { findColumns } from '../site/find-columns';
import { withUnit } from '../site/format';
import { columnNamed } from './conditions';

interface Props {
  readonly label: string;
  readonly table: TableInfo;
  readonly autoFocus?: boolean;
  /** As it was typed or picked, so it may be the name of no column. */
  readonly value: string;
  readonly onChange: (name: string) => void;
}

/** One of perhaps hundreds of columns, found by its name or its description. */
export function ColumnChoice({ label, table, autoFocus, value, onChange }: Props): ReactNode {
  // A pick closes the list. A name that is typed must not, since it may be the start of another.
  const [picked, setPicked] = useState<string>();
  // The statistics of all columns cost the service seconds, so they wait until the list is used.
  const [isUsed, setUsed] = useState(false);
  const isEmpty = useEmptiness(table, isUsed);
  const found = findColumns(table.columns, value, isEmpty);
  const isKnown = columnNamed(table, value) !== undefined;
  // Once a column is chosen, the list offers the others again.
  const others = isKnown
    ? findColumns(table.columns, '', isEmpty).filter((column) => !found.includes(column))
    : [];
  return (
    <ComboBox
      aria-label={label}
      className="combo"
      allowsCustomValue
      onFocus={() => setUsed(true)}
      autoFocus={autoFocus}
      items={[...found, ...others]}
      inputValue={value}
      onInputChange={onChange}
      value={picked === value ? picked : null}
      onChange={(key) => {
        if (key === null) return;
        setPicked(String(key));
        onChange(String(key));
      }}
    >
      <Input placeholder={label} spellCheck={false} autoCapitalize="none" />
      <Button aria-label="Show the columns">▾</Button>
      <Popover className="options">
        {/* Tab picks the entry with the focus, which a passing pointer must not move. */}
        <ListBox dependencies={[isEmpty]} shouldFocusOnHover={false}>
          {(column: ColumnInfo) => (
            <ListBoxItem id={column.name} textValue={column.name}>
              <Text slot="label">{withUnit(column)}</Text>
              <Text slot="description">
                {[isEmpty(column) && 'Empty', column.description].filter(Boolean).join(' · ')}
              </Text>
            </ListBoxItem>
          )}
        </ListBox>
      </Popover>
    </ComboBox>
  );
}
