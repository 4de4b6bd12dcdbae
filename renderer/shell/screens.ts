import {
  Archive,
  ArrowLeftRight,
  ChartPie,
  ChartSpline,
  Columns3,
  Database,
  FlaskConical,
  Landmark,
  Lightbulb,
  ScrollText,
  ShieldCheck,
} from '@lucide/vue';
import type { Component } from 'vue';
import CompareScreen from '../screens/compare/CompareScreen.vue';
import ComplianceScreen from '../screens/compliance/ComplianceScreen.vue';
import DataScreen from '../screens/data/DataScreen.vue';
import FrontierScreen from '../screens/frontier/FrontierScreen.vue';
import FundsScreen from '../screens/funds/FundsScreen.vue';
import MandateScreen from '../screens/mandate/MandateScreen.vue';
import RebalanceScreen from '../screens/rebalance/RebalanceScreen.vue';
import RecordsScreen from '../screens/records/RecordsScreen.vue';
import RiskScreen from '../screens/risk/RiskScreen.vue';
import StudiesScreen from '../screens/studies/StudiesScreen.vue';
import ViewsScreen from '../screens/views/ViewsScreen.vue';

export interface Screen {
  id: string;
  title: string;
  icon: Component;
  component: Component;
}

/** Every screen, in the order of the navigation and of its shortcuts. All but the first need an open fund. */
export const SCREENS: readonly Screen[] = [
  { id: 'funds', title: 'Funds', icon: Landmark, component: FundsScreen },
  { id: 'data', title: 'Data', icon: Database, component: DataScreen },
  { id: 'views', title: 'Views', icon: Lightbulb, component: ViewsScreen },
  { id: 'mandate', title: 'Mandate', icon: ScrollText, component: MandateScreen },
  { id: 'frontier', title: 'Frontier', icon: ChartSpline, component: FrontierScreen },
  { id: 'rebalance', title: 'Rebalance', icon: ArrowLeftRight, component: RebalanceScreen },
  { id: 'compliance', title: 'Compliance', icon: ShieldCheck, component: ComplianceScreen },
  { id: 'risk', title: 'Risk', icon: ChartPie, component: RiskScreen },
  { id: 'compare', title: 'Compare', icon: Columns3, component: CompareScreen },
  { id: 'records', title: 'Records', icon: Archive, component: RecordsScreen },
  { id: 'studies', title: 'Studies', icon: FlaskConical, component: StudiesScreen },
];
