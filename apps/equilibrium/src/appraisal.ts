import * as appraisal from '@modeshare/appraisal';
import type { AppraisalMethod } from '@modeshare/contracts';
import { step, type Artifact } from '@modeshare/service';

interface Request {
  values: Artifact<appraisal.Values>;
  method: AppraisalMethod;
  /** The whole scheme, and then any parts of it. */
  columns: Artifact<appraisal.Appraised[]>;
}

export const appraise = step(async ({ method, ...request }: Request, { store }) => {
  const [values, columns] = [await store.read(request.values), await store.read(request.columns)];
  const [whole, ...parts] = columns.map(({ impacts }) => impacts);
  return {
    figures: await store.write(appraisal.appraise(values, method, whole, parts)),
    workbook: await store.write(appraisal.workbookOf(values, method, columns)),
  };
});
