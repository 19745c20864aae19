import '../kit/kit.css';
import './report.css';
import { enableSorting } from '../kit/sort.ts';

enableSorting();
