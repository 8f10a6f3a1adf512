import { action, addActions } from '../../services/actions.ts';
import { addDialog } from '../../services/contributions.ts';
import { ReviewDialog } from './ReviewDialog.tsx';
import { showReviewDialog } from './reviewForm.ts';

addDialog(ReviewDialog);
addActions('File/interchange', [action('file.review', 'Render Review Copy…', showReviewDialog)]);
