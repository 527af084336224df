/** A record's fields in order, each with the value that holds where it is omitted. Null has no default. */
export type Layout = Map<string, number | string | null>;

function layout(fields: string): Layout {
  const entries = fields
    .trim()
    .split(/\s+/)
    .map((field): [string, number | string | null] => {
      const [name, usual] = field.split('=') as [string, string?];
      return [name, usual === undefined ? null : usual.startsWith("'") ? usual.slice(1, -1) : Number(usual)];
    });
  return new Map(entries);
}

const repeated = (count: number, fields: (k: number) => string): string =>
  Array.from({ length: count }, (_, k) => fields(k + 1)).join(' ');
const OWNERS = 'O1=1 F1=1 O2=0 F2=1 O3=0 F3=1 O4=0 F4=1';

export type RecordKind =
  | 'bus'
  | 'load'
  | 'fixedShunt'
  | 'generator'
  | 'branch'
  | 'switch'
  | 'transformer'
  | 'impedance'
  | 'winding'
  | 'switchedShunt';

/** Version 32 lacks only fields at the ends of version 33's records. */
export function layoutsOf(version: number): Record<RecordKind, Layout> {
  const since = (first: number, fields: string): string => (version >= first ? fields : '');
  const ratings = repeated(version >= 34 ? 12 : 3, (k) => `RATE${k}=0`);
  return {
    bus: layout(
      `I NAME='' BASKV=0 IDE=1 AREA=1 ZONE=1 OWNER=1 VM=1 VA=0 NVHI=1.1 NVLO=0.9 EVHI=1.1 EVLO=0.9`,
    ),
    load: layout(`I ID='1' STATUS=1 AREA=1 ZONE=1 PL=0 QL=0 IP=0 IQ=0 YP=0 YQ=0 OWNER=1 SCALE=1 INTRPT=0
      ${since(34, 'DGENP=0 DGENQ=0 DGENM=0')}`),
    fixedShunt: layout(`I ID='1' STATUS=1 GL=0 BL=0`),
    generator: layout(`I ID='1' PG=0 QG=0 QT=9999 QB=-9999 VS=1 IREG=0 ${since(35, 'NREG=0')} MBASE ZR=0 ZX=1
      RT=0 XT=0 GTAP=1 STAT=1 RMPCT=100 PT=9999 PB=-9999 ${since(35, 'BASLOD=0')} ${OWNERS} WMOD=0 WPF=1`),
    branch:
      layout(`I J CKT='1' R=0 X B=0 ${since(34, "NAME=''")} ${ratings} GI=0 BI=0 GJ=0 BJ=0 ST=1 MET=1 LEN=0
      ${OWNERS}`),
    switch: layout(`I J CKT='1' X=0.0001 ${ratings} ST=1 NSTAT=1 MET=1 STYPE=1 NAME=''`),
    transformer:
      layout(`I J K=0 CKT='1' CW=1 CZ=1 CM=1 MAG1=0 MAG2=0 NMETR=2 NAME='' STAT=1 ${OWNERS} VECGRP=''
      ${since(35, 'ZCOD=0')}`),
    impedance: layout('R1-2=0 X1-2 SBASE1-2 R2-3=0 X2-3 SBASE2-3 R3-1=0 X3-1 SBASE3-1 VMSTAR=1 ANSTAR=0'),
    winding: layout(`WINDV NOMV=0 ANG=0 ${ratings} COD=0 CONT=0 ${since(35, 'NODE=0')} RMA=1.1 RMI=0.9 VMA=1.1
      VMI=0.9 NTP=33 TAB=0 CR=0 CX=0 CNXA=0`),
    switchedShunt: layout(`I ${since(35, "ID='1'")} MODSW=1 ADJM=0 STAT=1 VSWHI=1 VSWLO=1 SWREM=0
      ${since(35, 'NREG=0')} RMPCT=100 RMIDNT='' BINIT=0
      ${repeated(8, (k) => `${since(35, `S${k}=1`)} N${k}=0 B${k}=0`)}`),
  };
}

/** The sections that follow the transformers, in order. All but the switched shunts are carried as text. */
export const LATER_SECTIONS = [
  { name: 'area', title: 'area' },
  { name: 'two_terminal_dc', title: 'two-terminal DC', carriesPower: true },
  { name: 'vsc_dc', title: 'voltage source converter', carriesPower: true },
  { name: 'impedance_correction', title: 'impedance correction' },
  { name: 'multi_terminal_dc', title: 'multi-terminal DC', carriesPower: true },
  { name: 'multi_section_line', title: 'multi-section line' },
  { name: 'zone', title: 'zone' },
  { name: 'inter_area_transfer', title: 'inter-area transfer' },
  { name: 'owner', title: 'owner' },
  { name: 'facts', title: 'FACTS control device', carriesPower: true },
  { name: 'switched_shunt', title: 'switched shunt' },
  { name: 'gne', title: 'GNE device', carriesPower: true },
  { name: 'induction_machine', title: 'induction machine', carriesPower: true },
];

export const HIGHEST_BUS_NUMBER = 999_997;
export const WRITTEN_VERSION = 33;
