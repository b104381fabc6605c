// Spark SQL's queries. Alternatives that can nest are told apart by their first tokens, so nothing is parsed twice.
// Every token takes the space after it: `_` follows a symbol and `__` a keyword.
{{
import { aliasOf, callOf, castOf, listOf } from '../ast/syntax.js';
import { parseType } from '../../types/ddl.js';
import * as intervals from './interval-literals.js';
import * as literals from './literals.js';
import * as nodes from './nodes.js';
import * as words from './words.js';
}}
{
const state = new nodes.ParseState(input, options.args);
const refuse = (what, hint) => state.refuse(what, offset(), hint);
}

Script = _ Semicolon* statements:Statement|.., Semicolon+| Semicolon* { return statements; }
LoneExpression = _ @SelectItem
LoneSelectList = _ @SelectItem|1.., Comma|
LoneSortKeys = _ @SortKey|1.., Comma|

Statement
  = replace:CreateView name:Name columns:NameList? "as"i __ input:Query
    { return { kind: 'create', name, replace, query: nodes.aliased(input, { columns }) }; }
  / "drop"i __ "view"i __ optional:("if"i __ "exists"i __)? name:Name
    { return { kind: 'drop', name, optional: optional !== null }; }
  / !(CreateView / "drop"i __ "view"i __) word:Word &{ return words.STATEMENTS.has(word); } next:Word|..5|
    { refuse(nodes.statementName([word, ...next]), 'Statements are SELECT, CREATE TEMPORARY VIEW and DROP VIEW.'); }
  / query:Query { return { kind: 'query', query }; }
CreateView = "create"i __ replace:("or"i __ "replace"i __)? ("temporary"i / "temp"i) __ "view"i __
  { return replace !== null; }

Query = Enter @QueryBody Leave / Abandon
QueryBody
  = "with"i __ ("recursive"i __ !("as"i __) { refuse('WITH RECURSIVE'); })? tables:CommonTable|1.., Comma| input:Query
    { return { kind: 'with', tables, input }; }
  / head:QueryTerm finish:QueryTail { return finish(head); }
CommonTable = name:Name columns:NameList? ("as"i __)? Open input:Query Close
  { return [name, nodes.aliased(input, { columns })]; }
QueryTail = steps:SetStep* order:OrderBy? Unsupported? count:Limit? offset:("offset"i __ @Expression)?
  { return (head) => nodes.finishQuery(head, steps, order, count, offset); }
SetStep = word:Word &{ return words.SET_OPERATORS.has(word); } all:Quantifier? term:QueryTerm
  {
    if (all === 'all' && word !== 'union') refuse(`${word.toUpperCase()} ALL`);
    return { word, all: all === 'all', term };
  }
Quantifier = "all"i __ { return 'all'; } / "distinct"i __ { return 'distinct'; }
QueryTerm = Select / Values / "table"i __ name:Name { return { kind: 'table', name }; } / Open @Query Close
QueryStart = ("select"i / "with"i) __ / ("values"i / "table"i) __ !(Comma / Close / Operator / Predicate)
TailStart = word:Word &{ return words.QUERY_TAILS.has(word); }
OrderBy = "order"i __ "by"i __ @SortKey|1.., Comma|
SortKey = expr:Expression direction:(@$("asc"i "ending"i? / "desc"i "ending"i?) __)?
    nulls:("nulls"i __ @$("first"i / "last"i) __)?
  { return nodes.sortKey(expr, direction, nulls); }
Limit = "limit"i __ @("all"i __ { return null; } / Expression)
Unsupported
  = word:Word &{ return words.BY_CLAUSES.has(word); } "by"i __ { refuse(`${word.toUpperCase()} BY`); }
  / word:Word &{ return words.OTHER_CLAUSES.has(word); } { refuse(word.toUpperCase()); }
  / "|>" { refuse('The pipe operator |>'); }

Select = "select"i __ Hint* quantifier:(@Quantifier !("from"i __ / Comma))? columns:SelectItem|1.., Comma|
    from:("from"i __ @From)? where:("where"i __ @Expression)? groupBy:GroupBy? having:("having"i __ @Expression)?
  { return nodes.selectQuery({ distinct: quantifier === 'distinct', columns, from, where, groupBy, having }); }
Hint = "/*+" (!"*/" .)* "*/" _
SelectItem = expr:Expression name:("as"i __ @Name / BareAlias)? { return name === null ? expr : aliasOf(expr, name); }
Values = "values"i __ rows:Expression|1.., Comma| alias:TableAlias? { return nodes.aliased(nodes.values(rows), alias); }

GroupBy = "group"i __ "by"i __ @(
    "all"i __ !(Comma / Operator) { return { groupBy: 'all' }; }
  / items:GroupItem|1.., Comma| suffix:("with"i __ kind:Lattice { return { kind }; } / Sets)?
    { return nodes.groupBy(items, suffix); })
Lattice = word:$("rollup"i / "cube"i) __ { return word.toLowerCase(); }
Sets = "grouping"i __ "sets"i __ Open items:NestedGroupItem|1.., Comma| Close { return { kind: 'sets', items }; }
NestedGroupItem = Enter @GroupItem Leave / Abandon
GroupItem
  = Sets
  / kind:Lattice Open items:(!(Open Close) @GroupList)|1.., Comma| Close { return { kind, items }; }
  / !(Lattice Open / "grouping"i __ "sets"i __) @GroupList
GroupList = Open Close { return listOf(); } / expr:Expression { return { kind: 'list', exprs: nodes.itemsOf(expr) }; }

// As in Spark, a comma binds as tightly as JOIN does: `a, b JOIN c` joins c to both.
From = head:Table first:Steps rest:(Comma right:Table steps:Steps { return [nodes.joinStep('cross', right), ...steps]; })*
  { return [...first, ...rest.flat()].reduce((left, step) => step(left), head); }
Steps = @(Join / Pivot)* Unsupported?
Join = natural:("natural"i __)? type:JoinType "join"i __ right:Table
    criteria:("on"i __ on:Expression { return { on }; } / "using"i __ using:NameList { return { using }; })?
  { return nodes.joinStep(type, right, criteria, natural !== null) ?? error('a NATURAL join takes no ON, USING or CROSS'); }
JoinType
  = ("left"i __)? type:$("semi"i / "anti"i) __ { return type.toLowerCase(); }
  / type:$("left"i / "right"i / "full"i) __ ("outer"i __)? { return type.toLowerCase(); }
  / "cross"i __ { return 'cross'; }
  / ("inner"i __)? { return 'inner'; }
Pivot = "pivot"i __ Open aggregates:SelectItem|1.., Comma| "for"i __ column:PivotColumn
    "in"i __ Open values:SelectItem|1.., Comma| Close Close alias:TableAlias?
  { return (input) => nodes.aliased({ kind: 'pivot', input, column, values, aggregates }, alias); }
PivotColumn = Reference / Open columns:Reference|1.., Comma| Close { return nodes.tuple(columns); }
Table
  = &("values"i __ !(Comma / Close / Semicolon / !.)) @Values
  / "lateral"i __ { refuse('LATERAL'); }
  / !("values"i __ Open) input:TableSource alias:TableAlias? { return nodes.aliased(input, alias); }
TableSource
  = Open &SubqueryStart input:Query Close { return { kind: 'alias', input }; }
  / Open !SubqueryStart input:NestedFrom finish:(&TailStart @QueryTail)? Close
    { return finish ? { kind: 'alias', input: finish(input) } : input; }
  / path:Path { return { kind: 'file', path }; }
  / name:Name Open args:Expression|.., Comma| Close
    { return name.toLowerCase() === 'range' ? { kind: 'range', args } : refuse(`The table function ${name}`); }
  / format:Name Dot path:Name { return { kind: 'file', path, format: format.toLowerCase() }; }
  / !Reserved name:Name !Open { return { kind: 'table', name }; }
// VALUES is also a table, which a join may follow.
SubqueryStart = !("values"i __) QueryStart
NestedFrom = Enter @From Leave / Abandon
TableAlias = name:("as"i __ @Name / BareAlias) columns:NameList? { return { name, columns }; }

Expression = Enter @Or Leave / Abandon
Or = args:And|1.., "or"i __| { return nodes.chain('or', args); }
And = args:Not|1.., "and"i __| { return nodes.chain('and', args); }
Not = nots:("not"i __ / "!" !"=" _)* value:Value test:Predicate?
  { return nots.reduce((expr) => callOf('not', expr), test ? test(value) : value); }
Predicate
  = "is"i __ not:Negation test:IsTest { return (value) => test(value, not); }
  / not:Negation name:Like any:(@$("any"i / "some"i / "all"i) __) Open patterns:Expression|1.., Comma| Close
    { return (value) => nodes.likeMany(name, any, value, patterns, not); }
  / not:Negation test:Test { return (value) => nodes.negated(test(value), not); }
Negation = not:("not"i __)? { return not !== null; }
IsTest
  = ("null"i / "unknown"i) __ { return (value, not) => callOf(not ? 'isnotnull' : 'isnull', value); }
  / truth:Boolean { return (value, not) => nodes.negated(callOf('<=>', value, truth), not); }
  / "distinct"i __ "from"i __ other:Value { return (value, not) => nodes.negated(callOf('<=>', value, other), !not); }
Test
  = "between"i __ low:Value "and"i __ high:Value { return (value) => callOf('between', value, low, high); }
  / "in"i __ Open &QueryStart query:Query Close { return (value) => nodes.subquery('in', query, value); }
  / "in"i __ Open !QueryStart items:Expression|1.., Comma| Close { return (value) => nodes.inList(value, items); }
  / name:Like !(("any"i / "some"i / "all"i) __ Open) pattern:Value escape:("escape"i __ @String)?
    { return (value) => callOf(name, value, pattern, ...(escape ? [escape] : [])); }
Like = word:$("like"i / "ilike"i / "rlike"i / "regexp"i) __ { return word.toLowerCase().replace('regexp', 'rlike'); }
Value = head:Unary tail:(Operator Unary)* { return nodes.applyOperators(head, tail); }
Operator "an operator"
  = "->" { refuse('A lambda function'); }
  / @$("<=>" / "<<" / ">>>" / ">>" / "<=" / ">=" / "<>" / "!=" / "==" / "||" / "|" !">" / "/" !"*" / [-+*%=<>&^]) _
  / "div"i __ { return 'div'; }
Unary = signs:(!Number @[-+~] _)* head:Primary steps:Postfix*
  { return nodes.applySigns(signs, steps.reduce((value, step) => step(value), head)); }
Postfix
  = "[" _ index:Expression "]" _ { return (value) => callOf('[]', value, index); }
  / Dot name:Name { return (value) => callOf('.', value, literals.string(name)); }
  / "::" _ type:Type { return (value) => castOf(value, type); }

Primary
  = Number / String / Parenthesized / Star
  / "x'"i digits:$[^']* "'" _ { return literals.binary(digits) ?? error('a binary literal takes hexadecimal digits'); }
  / "?" _ { return state.parameter(); }
  / ":" name:Name { return state.parameter(name); }
  / &(word:Word &{ return words.SPECIAL_FORMS.has(word); }) @SpecialForm
  / !(word:Word &{ return words.OWN_SYNTAX.has(word); } Open) !Reserved @(Call / !(Name Open) @Reference)
Parenthesized
  = Open &QueryStart query:Query Close { return nodes.subquery('scalar', query); }
  / Open !QueryStart items:Argument|1.., Comma| finish:(&{ return nodes.isQuery(items); } &TailStart @QueryTail)? Close
    { return finish ? nodes.subquery('scalar', finish(items[0].query)) : nodes.tuple(items); }
Star = !Reserved qualifier:(@Name Dot)* "*" _ except:("except"i __ Open !QueryStart @Reference|1.., Comma| Close)?
  { return { kind: 'star', qualifier: qualifier.length > 0 ? qualifier : undefined, except: except ?? undefined }; }
Reference = parts:Name|1.., Dot| { return { kind: 'name', parts }; }
Argument = expr:Expression name:("as"i __ @Name)? { return name === null ? expr : aliasOf(expr, name); }
Call = name:Name Open quantifier:(@Quantifier !(Close / Comma))? args:Argument|.., Comma| inner:NullTreatment? Close
    within:("within"i __ "group"i __ Open "order"i __ "by"i __ @SortKey Close)?
    filter:("filter"i __ Open "where"i __ @Expression Close)? outer:NullTreatment?
    ("over"i __ (Open / BareAlias) { refuse('A window function (OVER)'); })?
  { return nodes.functionCall(name, args, { quantifier, within, filter, ignoreNulls: inner ?? outer }); }
NullTreatment = word:$("ignore"i / "respect"i) __ "nulls"i __ { return word.toLowerCase() === 'ignore'; }
SpecialForm
  = Boolean
  / "null"i __ { return literals.NULL_LITERAL; }
  / "case"i __ subject:(!("when"i __) @Expression)? branches:("when"i __ @Expression "then"i __ @Expression)+
    otherwise:("else"i __ @Expression)? "end"i __ { return nodes.caseExpr(subject, branches, otherwise); }
  / lenient:"try_"i? "cast"i __ Open value:Expression "as"i __ type:Type Close
    { return castOf(value, type, lenient !== null); }
  / "exists"i __ Open query:Query Close { return nodes.subquery('exists', query); }
  / kind:$("date"i / "timestamp"i ("_ntz"i / "_ltz"i)?) __ text:String
    { return literals.temporal(kind, text.value) ?? error(`'${text.value}' is not a valid ${kind.toLowerCase()}`); }
  / "interval"i __ sign:Sign text:String first:Unit "to"i __ last:Unit
    { return intervals.intervalOfFields(sign, text.value, first, last) ?? error('this interval is not valid'); }
  / "interval"i __ terms:(@Count @Unit)+ { return intervals.intervalOfTerms(terms) ?? error('this interval is not valid'); }
  / "interval"i __ text:String { return intervals.intervalOfText(text.value) ?? error('this interval is not valid'); }
  / "extract"i __ Open field:(Name / text:String { return text.value; }) "from"i __ value:Value Close
    { return callOf('extract', literals.string(field), value); }
  / name:$("substring"i / "substr"i) __ Open value:Expression
    rest:(("from"i __ / "for"i __ / Comma) @Expression)|1..2| Close
    { return callOf(name.toLowerCase(), value, ...rest); }
  / "position"i __ Open part:Value name:("in"i __ { return 'locate'; } / Comma { return 'position'; })
    rest:Value|1..2, Comma| Close { return callOf(name, part, ...rest); }
  / "trim"i __ Open side:(@$("both"i / "leading"i / "trailing"i) __ !(Close / Comma))?
    first:(!("from"i __) @Expression)? second:(("from"i __ / Comma) @Expression)? Close
    { return nodes.trim(side, first, second); }
  / name:$("timestampadd"i / "timestampdiff"i) __ Open unit:Name Comma a:Expression Comma b:Expression Close
    { return callOf(name.toLowerCase(), literals.string(unit), a, b); }
Unit = @word:Word &{ return intervals.isIntervalUnit(word); }
Sign = sign:$[-+]? _ { return sign; }
Count = sign:Sign count:(@$([0-9]+ ("." [0-9]*)? / "." [0-9]+) __ / text:String { return text.value; })
  { return intervals.signedCount(sign, count); }

Type "a type" = text:$(("array"i / "map"i / "struct"i) _ Angled / "interval"i __ Unit ("to"i __ Unit)? / Letters (_ "(" [0-9, ]* ")")?) _
  { return parseType(text); }
Angled = Enter "<" (Angled / "`" [^`]* "`" / [^<>`])* ">" Leave / Abandon

Boolean = word:$("true"i / "false"i) __ { return literals.boolean(word); }
Number "a number" = minus:(@"-" _)? size:$(([0-9]+ ("." [0-9]*)? / "." [0-9]+) ("e"i [-+]? [0-9]+)?)
    suffix:$("bd"i / [lsydf]i)? __
  { return literals.number((minus ?? '') + size, suffix) ?? error(literals.outOfRange(size + suffix)); }
String "a string" = parts:StringPart+ { return literals.string(parts.join('')); }
StringPart
  = "r"i @("'" @$[^']* "'" / '"' @$[^"]* '"') _
  / "'" text:$([^'\\]+ / "\\" . / "''")* "'" _ { return literals.unescaped(text, "'"); }
  / '"' text:$([^"\\]+ / "\\" . / '""')* '"' _ { return literals.unescaped(text, '"'); }
Path "a quoted path" = "'" text:$([^'] / "''")* "'" _ { return text.replaceAll("''", "'"); } / '"' @$[^"]* '"' _
NameList = Open @Name|1.., Comma| Close
BareAlias "an alias" = !(word:Word &{ return words.NOT_ALIASES.has(word); }) @Name
// Even a reserved word is a name where nothing else could stand, as in `SELECT from, to`.
Reserved
  = word:Word &{ return words.RESERVED.has(word); } !(Comma / Close / [=<>] / "from"i __ / !.)
  / ("group"i / "order"i) __ "by"i __
Name "a name" = @Letters _ / "`" text:$([^`] / "``")* "`" _ { return text.replaceAll('``', '`'); }
Word "a keyword" = word:Letters _ { return word.toLowerCase(); }
Letters = $([0-9]* Letter+)
Letter = [a-zA-Z0-9_\u00a1-\u1fff\u2070-\u2fff\u3001-\ufefe\uff00-\uffff]
// Whatever nests is counted on the way in, and on the way out whether or not it matched.
Enter = &{ return state.enter(); }
Leave = &{ return state.leave(); }
Abandon = !Leave .
Open = "(" _
Close = ")" _
Comma = "," _
Dot = "." _
Semicolon = ";" _
__ = !Letter _
_ "space" = ([ \t\r\n\f\v\u00a0\u2000-\u200a\u3000\ufeff]+ / "--" [^\r\n]* / !"/*+" Comment)*
Comment = "/*" @(Enter (Comment / !("*/" / "/*") .)* "*/" Leave / Abandon)
