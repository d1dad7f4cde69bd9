import type { Dialect } from "../dialect.js";

export function wordSet(...lists: string[]): ReadonlySet<string> {
  return new Set(lists.join(" ").trim().split(/\s+/));
}

const EVERYWHERE = `all and as case check collate constraint create default distinct else except foreign from group having
  in intersect into join limit not null on or order primary references select table then to union unique using when where`;

/** Words that cannot be a bare name. For `mysql`, those on which MySQL and MariaDB agree. */
export const RESERVED: Record<Dialect, ReadonlySet<string>> = {
  postgresql: wordSet(
    EVERYWHERE,
    `analyse analyze any array asc asymmetric authorization binary both cast collation column concurrently cross
    current_catalog current_date current_role current_schema current_time current_timestamp current_user deferrable desc
    do end false fetch for freeze full grant ilike initially inner is isnull lateral leading left like localtime
    localtimestamp natural notnull offset only outer overlaps placing returning right session_user similar some
    symmetric system_user tablesample trailing true user variadic verbose window with`,
  ),
  mysql: wordSet(
    EVERYWHERE,
    `accessible add alter analyze asc asensitive before between bigint binary blob both by call cascade change char
    character column condition continue convert cross current_date current_time current_timestamp current_user cursor
    databases day_hour day_microsecond day_minute day_second dec decimal declare delayed delete desc describe
    deterministic distinctrow div double drop dual each elseif enclosed escaped exists exit explain false fetch float
    for force fulltext grant high_priority hour_microsecond hour_minute hour_second if ignore index infile inner inout
    insensitive insert int integer interval is iterate key keys kill leading leave left like linear lines load
    localtime localtimestamp lock long longblob longtext loop low_priority match maxvalue mediumblob mediumint
    mediumtext minute_microsecond minute_second mod modifies natural numeric optimize optionally out outer outfile over
    partition precision procedure purge range read reads real recursive regexp release rename repeat replace require
    resignal restrict return revoke right rlike rows schemas second_microsecond sensitive separator set show signal
    smallint spatial specific sql sql_big_result sql_calc_found_rows sql_small_result sqlexception sqlstate sqlwarning
    ssl starting straight_join terminated tinyblob tinyint tinytext trailing trigger true undo unlock unsigned update
    usage use utc_date utc_time utc_timestamp values varbinary varchar varying while with write xor year_month zerofill
    float4 float8 int1 int2 int3 int4 int8 middleint no_write_to_binlog read_write row_number varcharacter`,
  ),
  sqlite: wordSet(
    EVERYWHERE,
    `add alter autoincrement between commit deferrable delete drop escape exists index insert is isnull nothing notnull
    returning set transaction update values`,
  ),
};

/** Words that are a name in some places or versions only. The printer quotes them, to be safe. */
export const PARTLY_RESERVED: Record<Dialect, ReadonlySet<string>> = {
  postgresql: wordSet("between values"),
  mysql: wordSet(`cube cume_dist database dense_rank empty first_value function generated get grouping groups lag
    last_value lateral lead nth_value ntile of offset option percent_rank rank returning row schema stored
    system virtual window`),
  sqlite: wordSet(`cast cross current_date current_time current_timestamp false full glob indexed inner left like match
    natural outer raise regexp right true with`),
};

/** Reserved words that are also functions. */
export const RESERVED_FUNCTIONS: Record<Dialect, ReadonlySet<string>> = {
  postgresql: wordSet("left right"),
  mysql: wordSet("char convert default if insert left mod repeat replace right row_number"),
  sqlite: new Set(),
};

const COMMON_CONSTANTS = "null true false current_date current_time current_timestamp";

export const CONSTANTS: Record<Dialect, ReadonlySet<string>> = {
  postgresql: wordSet(
    COMMON_CONSTANTS,
    "localtime localtimestamp current_catalog current_role current_schema current_user session_user system_user user",
  ),
  mysql: wordSet(COMMON_CONSTANTS, "localtime localtimestamp current_user utc_date utc_time utc_timestamp"),
  sqlite: wordSet(COMMON_CONSTANTS),
};

/** Reserved words that carry a query's structure. Where one stands in place of an operand, the operand is missing. */
export const STRUCTURAL =
  wordSet(`and as asc between collate cross desc else end except fetch for from full group having
  ilike in inner intersect into is join left like limit natural offset on or order outer regexp right rlike select
  separator straight_join then union using when where window with xor`);

export const JOIN_WORDS = wordSet("join inner left right full outer cross natural");

/** PostgreSQL takes every other keyword for an output's name even without AS. */
export const NEEDS_AS = wordSet(`and array as char character create day except fetch filter for from grant group having
  hour intersect into isnull limit minute month notnull offset on order over overlaps precision returning second to
  union varying where window with within without year`);

export const STATEMENTS = wordSet(`alter analyze attach begin call comment commit copy create deallocate declare delete
  desc describe detach do drop execute explain grant insert load lock merge pragma prepare reindex rename replace revoke
  rollback savepoint set show start truncate update use vacuum`);

export const AGGREGATES = wordSet("avg count max min sum");

export const FRAME_UNITS = wordSet("rows range groups");

/** Names that PostgreSQL allows for a column but not for a function. */
export const UNCALLABLE =
  wordSet(`between bigint bit boolean char character dec decimal float inout int integer interval
  national nchar none numeric out precision real row setof smallint time timestamp values varchar`);

export const STANDARD_UNITS = wordSet("year month day hour minute second");

export const MYSQL_UNITS = wordSet(`microsecond second minute hour day week month quarter year second_microsecond
  minute_microsecond minute_second hour_microsecond hour_second hour_minute day_microsecond day_second day_minute
  day_hour year_month`);
