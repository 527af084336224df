function mpc = coast
% An invented coast at 110 kV, with more wind and sun than its lines can carry. Run Storage to see where a battery pays.

mpc.version = '2';
mpc.baseMVA = 100;
mpc.case_name = 'Windy coast';
mpc.currency = '€';
mpc.cost_unit = 1000;

%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	3	0	0	0	0	1	1	0	110	1	1.05	0.95;
	2	1	32	9	0	0	1	1	0	110	1	1.05	0.95;
	3	1	24	8	0	0	1	1	0	110	1	1.05	0.95;
	4	2	38	11	0	0	1	1	0	110	1	1.05	0.95;
	5	2	0	0	0	0	1	1	0	110	1	1.05	0.95;
	6	2	14	4	0	0	1	1	0	110	1	1.05	0.95;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	1	30	0	80	-60	1.03	100	1	150	-60	0	0	0	0	0	0	0	0	0	0	0;
	4	0	0	15	-10	1.02	100	1	30	0	0	0	0	0	0	0	0	0	0	0	0;
	5	50	0	25	-25	1.03	100	1	100	0	0	0	0	0	0	0	0	0	0	0	0;
	6	30	0	20	-20	1.03	100	1	90	0	0	0	0	0	0	0	0	0	0	0	0;
];

%	f_bus	t_bus	br_r	br_x	br_b	rate_a	rate_b	rate_c	tap	shift	br_status	angmin	angmax
mpc.branch = [
	1	2	0.0188	0.0612	0.0067	110	0	0	0	0	1	-360	360;
	1	3	0.0211	0.0685	0.0075	110	0	0	0	0	1	-360	360;
	2	3	0.0199	0.0648	0.0071	70	0	0	0	0	1	-360	360;
	2	4	0.0191	0.0620	0.0067	45	0	0	0	0	1	-360	360;
	3	4	0.0218	0.0708	0.0077	45	0	0	0	0	1	-360	360;
	4	5	0.0201	0.0653	0.0071	55	0	0	0	0	1	-360	360;
	4	6	0.0209	0.0678	0.0074	55	0	0	0	0	1	-360	360;
];

mpc.gencost = [
	2	0	0	3	0	90	0;
	2	0	0	3	0.4	140	0;
	2	0	0	3	0	2	0;
	2	0	0	3	0	1	0;
];

%column_names% name profile
mpc.gen_details = {
	'Grid'	'price';
	'Gas engines'	'none';
	'Wind farm'	'wind';
	'Solar park'	'solar';
};

%column_names% priority
mpc.bus_details = [
	1;
	2;
	1;
	3;
	1;
	1;
];

%column_names% bus max_mw max_mwh cost_per_mw cost_per_mwh fixed_cost charge_efficiency discharge_efficiency
mpc.ne_storage = [
	2	20	80	150	420	4000	0.95	0.95;
	5	50	200	150	360	1500	0.95	0.95;
	6	30	120	150	360	1500	0.95	0.95;
];

%column_names% day days_per_year hours load solar wind price
mpc.profile = {
	'Winter'	180	2	0.62	0	0.9	55;
	'Winter'	180	2	0.58	0	0.95	48;
	'Winter'	180	2	0.6	0	0.95	52;
	'Winter'	180	2	0.82	0	0.8	110;
	'Winter'	180	2	0.9	0.1	0.6	125;
	'Winter'	180	2	0.88	0.25	0.5	100;
	'Winter'	180	2	0.86	0.25	0.4	95;
	'Winter'	180	2	0.88	0.1	0.3	120;
	'Winter'	180	2	1	0	0.2	190;
	'Winter'	180	2	0.98	0	0.25	170;
	'Winter'	180	2	0.85	0	0.45	105;
	'Winter'	180	2	0.7	0	0.7	70;
	'Summer'	185	2	0.5	0	0.35	75;
	'Summer'	185	2	0.46	0	0.35	70;
	'Summer'	185	2	0.48	0.05	0.3	72;
	'Summer'	185	2	0.64	0.35	0.25	85;
	'Summer'	185	2	0.72	0.7	0.2	55;
	'Summer'	185	2	0.74	0.95	0.25	18;
	'Summer'	185	2	0.73	0.95	0.35	12;
	'Summer'	185	2	0.72	0.75	0.4	30;
	'Summer'	185	2	0.75	0.4	0.35	85;
	'Summer'	185	2	0.78	0.08	0.3	160;
	'Summer'	185	2	0.72	0	0.3	140;
	'Summer'	185	2	0.58	0	0.35	90;
};

%column_names% x_km y_km
mpc.bus_position = [
	0	0;
	18	6;
	16	-14;
	35	-3;
	52	8;
	54	-12;
];

mpc.bus_name = {
	'Grid tie';
	'Market town';
	'Works';
	'Harbour';
	'Cape wind farm';
	'Dunes';
};
