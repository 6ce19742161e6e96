// A labelled drop-down list.

import { useMemo } from "preact/hooks";
import { Icon } from "./Icon.tsx";

interface Props<Value extends string> {
  label: string;
  value: Value;
  /** Each value with its name. */
  options: Partial<Record<Value, string>>;
  /** Further options, under a heading. */
  group?: { label: string; options: Partial<Record<Value, string>> };
  /** If given, the list is disabled, and this is the tooltip that says why. */
  fixed?: string;
  onChange(value: Value): void;
}

const listed = (options: Partial<Record<string, string>>) =>
  Object.entries(options).map(([value, name]) => (
    <option key={value} value={value}>
      {name}
    </option>
  ));

export function Choice<Value extends string>(props: Props<Value>) {
  const { options, group } = props;
  const list = useMemo(
    () => (
      <>
        {listed(options)}
        {group && <optgroup label={group.label}>{listed(group.options)}</optgroup>}
      </>
    ),
    [options, group],
  );
  return (
    <label class="fw-choice" title={props.fixed}>
      <span>{props.label}</span>
      <select
        aria-label={props.label}
        value={props.value}
        disabled={props.fixed !== undefined}
        onChange={(event) => props.onChange(event.currentTarget.value as Value)}
      >
        {list}
      </select>
      <Icon name="down" />
    </label>
  );
}
