// This file compiles only while every released type is still exported, in a shape that fits.

import type * as Adql from '@almagest/adql';
import type { Syntax } from '@almagest/adql';
import type * as Formats from '@almagest/formats';
import type * as OldAdql from './released-adql';
import type * as OldFormats from './released-formats';
import type * as OldSyntax from './released-syntax';

/** The properties that a program can read without first testing for undefined. */
type Present<T> = { [Key in keyof T]-?: undefined extends T[Key] ? never : Key }[keyof T];

/**
 * Every released value still has the type, no property is gone, and none has become optional.
 * A type may gain optional properties, and a union may gain members.
 */
type Kept<Old, New> = [Old, keyof Old, Present<Old>] extends [New, keyof New, Present<New>]
  ? true
  : false;

type Expect<Holds extends true> = Holds;

export type AdqlTypes = [
  Expect<Kept<OldAdql.DataType, Adql.DataType>>,
  Expect<Kept<OldAdql.Column, Adql.Column>>,
  Expect<Kept<OldAdql.Table, Adql.Table>>,
  Expect<Kept<OldAdql.Catalog, Adql.Catalog>>,
  Expect<Kept<OldAdql.Span, Adql.Span>>,
  Expect<Kept<OldAdql.Diagnostic, Adql.Diagnostic>>,
  Expect<Kept<OldAdql.ParseOptions, Adql.ParseOptions>>,
  Expect<Kept<OldAdql.TranslateOptions, Adql.TranslateOptions>>,
  Expect<Kept<OldAdql.ResultColumn, Adql.ResultColumn>>,
  Expect<Kept<OldAdql.Translation, Adql.Translation>>,
  Expect<Kept<OldAdql.FunctionReference, Adql.FunctionReference>>,
];

export type SyntaxTypes = [
  Expect<Kept<OldSyntax.Identifier, Syntax.Identifier>>,
  Expect<Kept<OldSyntax.Statement, Syntax.Statement>>,
  Expect<Kept<OldSyntax.CommonTable, Syntax.CommonTable>>,
  Expect<Kept<OldSyntax.Query, Syntax.Query>>,
  Expect<Kept<OldSyntax.QueryBody, Syntax.QueryBody>>,
  Expect<Kept<OldSyntax.SetOperator, Syntax.SetOperator>>,
  Expect<Kept<OldSyntax.SetOperation, Syntax.SetOperation>>,
  Expect<Kept<OldSyntax.Select, Syntax.Select>>,
  Expect<Kept<OldSyntax.SelectItem, Syntax.SelectItem>>,
  Expect<Kept<OldSyntax.AllColumns, Syntax.AllColumns>>,
  Expect<Kept<OldSyntax.DerivedColumn, Syntax.DerivedColumn>>,
  Expect<Kept<OldSyntax.SortKey, Syntax.SortKey>>,
  Expect<Kept<OldSyntax.TableReference, Syntax.TableReference>>,
  Expect<Kept<OldSyntax.NamedTable, Syntax.NamedTable>>,
  Expect<Kept<OldSyntax.DerivedTable, Syntax.DerivedTable>>,
  Expect<Kept<OldSyntax.JoinType, Syntax.JoinType>>,
  Expect<Kept<OldSyntax.Join, Syntax.Join>>,
  Expect<Kept<OldSyntax.Value, Syntax.Value>>,
  Expect<Kept<OldSyntax.NumberLiteral, Syntax.NumberLiteral>>,
  Expect<Kept<OldSyntax.StringLiteral, Syntax.StringLiteral>>,
  Expect<Kept<OldSyntax.ColumnReference, Syntax.ColumnReference>>,
  Expect<Kept<OldSyntax.Signed, Syntax.Signed>>,
  Expect<Kept<OldSyntax.Operator, Syntax.Operator>>,
  Expect<Kept<OldSyntax.Operation, Syntax.Operation>>,
  Expect<Kept<OldSyntax.Call, Syntax.Call>>,
  Expect<Kept<OldSyntax.CastTarget, Syntax.CastTarget>>,
  Expect<Kept<OldSyntax.Cast, Syntax.Cast>>,
  Expect<Kept<OldSyntax.Case, Syntax.Case>>,
  Expect<Kept<OldSyntax.ScalarSubquery, Syntax.ScalarSubquery>>,
  Expect<Kept<OldSyntax.Condition, Syntax.Condition>>,
  Expect<Kept<OldSyntax.Expression, Syntax.Expression>>,
  Expect<Kept<OldSyntax.Logical, Syntax.Logical>>,
  Expect<Kept<OldSyntax.Not, Syntax.Not>>,
  Expect<Kept<OldSyntax.Comparator, Syntax.Comparator>>,
  Expect<Kept<OldSyntax.Comparison, Syntax.Comparison>>,
  Expect<Kept<OldSyntax.Between, Syntax.Between>>,
  Expect<Kept<OldSyntax.InList, Syntax.InList>>,
  Expect<Kept<OldSyntax.InQuery, Syntax.InQuery>>,
  Expect<Kept<OldSyntax.Like, Syntax.Like>>,
  Expect<Kept<OldSyntax.IsNull, Syntax.IsNull>>,
  Expect<Kept<OldSyntax.Exists, Syntax.Exists>>,
  Expect<Kept<OldSyntax.Truth, Syntax.Truth>>,
];

export type FormatsTypes = [
  Expect<Kept<OldFormats.FieldType, Formats.FieldType>>,
  Expect<Kept<OldFormats.Field, Formats.Field>>,
  Expect<Kept<OldFormats.RowBatch, Formats.RowBatch>>,
  Expect<Kept<OldFormats.LinkService, Formats.LinkService>>,
  Expect<Kept<OldFormats.OutgoingTable, Formats.OutgoingTable>>,
  Expect<Kept<OldFormats.WriteOptions, Formats.WriteOptions>>,
  Expect<Kept<OldFormats.Format, Formats.Format>>,
  Expect<Kept<OldFormats.Cell, Formats.Cell>>,
  Expect<Kept<OldFormats.Row, Formats.Row>>,
  Expect<Kept<OldFormats.IncomingField, Formats.IncomingField>>,
  Expect<Kept<OldFormats.IncomingTable, Formats.IncomingTable>>,
  Expect<Kept<OldFormats.ReadOptions, Formats.ReadOptions>>,
  Expect<Kept<OldFormats.VotableType, Formats.VotableType>>,
  Expect<Kept<OldFormats.Card, Formats.Card>>,
  Expect<Kept<OldFormats.TextColumn, Formats.TextColumn>>,
  Expect<Kept<OldFormats.Markup, Formats.Markup>>,
];
