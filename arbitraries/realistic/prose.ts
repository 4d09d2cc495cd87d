import { oneOf, type TextOf } from './sources.js'
import * as theme from './themes.js'

const closing = oneOf(
  'There is more detail below.|Questions and feedback are welcome.|We will update this as we learn more.|Get in touch if anything is unclear.',
)

export const body: TextOf = (scene) => `${theme.description(scene)} ${closing(scene)}`

export const comment = oneOf(
  [
    'Thanks, this is really helpful.',
    'Looks good to me.',
    'Could you add a little more detail?',
    'I had the same question last week.',
    'I will take a look this afternoon.',
    'Can we talk about this tomorrow?',
    'That worked, thank you.',
    'Let me know if you need anything else.',
  ].join('|'),
)

export const note = oneOf(
  [
    'Follow up next week.',
    'Confirmed by phone.',
    'Prefers to be contacted by email.',
    'Waiting for a reply.',
    'Checked, and no changes are needed.',
    'Added at the request of the customer.',
  ].join('|'),
)

export const instructions = oneOf(
  'Please call before you arrive.|Leave it at the front desk.|Use the side entrance.|Follow the steps in the attached guide.',
)

export const reason = oneOf(
  'Requested by the customer|No longer needed|Duplicate entry|Entered by mistake|Missing information|Change of plans',
)

export const error = oneOf(
  'The request timed out.|The connection was refused.|A required field is missing.|The record was not found.|Too many requests. Try again later.',
)

export const question = oneOf(
  'How did you hear about us?|Which day suits you best?|What would you like to improve?|How do I change my plan?',
)

export const answer = oneOf('Yes, that works for me.|Not at the moment.|I am not sure yet.|Yes, as soon as possible.')

export const bio = oneOf(
  [
    'Designer by day, amateur baker by night.',
    'I write about travel, food and photography.',
    'Software engineer with an interest in open source.',
    'Teacher, runner and parent of two.',
    'I help small businesses grow.',
    'Always reading, and sometimes writing.',
  ].join('|'),
)

export const aboutCompany = oneOf(
  [
    'A family business that has served the region for twenty years.',
    'We make simple tools for small teams.',
    'An independent firm with customers in twelve countries.',
    'We offer friendly service at a fair price.',
  ].join('|'),
)

export const aboutPayment = oneOf(
  'Subscription for the coming month.|Consulting work for the last quarter.|Supplies for the main office.|Renewal of the annual licence.|Delivery and setup at the new site.',
)

export const aboutPlace = oneOf(
  'Close to the station, with parking nearby.|A bright space in the centre of town.|Quiet, and recently renovated.',
)

export const caption = oneOf('The team at the summer picnic|A view of the harbour at sunrise|The front of the building')

/** With no subject and no name to describe, a note is what fits best. */
export const description: TextOf = (scene) =>
  scene.subject || !scene.topic.layout || scene.topic.layout.find(/(name|title)$/)
    ? theme.description(scene)
    : note(scene)
